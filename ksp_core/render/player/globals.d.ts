declare var KspPlayer: typeof import("./player.js").Player;

/** The part of vis-network 9.1.2 that network.js uses. `body` is not public. */
declare namespace vis {
  type Point = { x: number; y: number };

  class DataSet {
    add(items: object[]): void;
    remove(ids: string[]): void;
  }

  class Network {
    constructor(container: HTMLElement, data: { nodes: DataSet; edges: DataSet }, options: object);
    body: {
      nodes: Record<string, Point & { shape: object }>;
      edges: Record<string, { options: object }>;
      nodeIndices: string[];
      edgeIndices: string[];
      emitter: { emit(event: string): void };
    };
    on(event: "beforeDrawing" | "afterDrawing", handle: (context: CanvasRenderingContext2D) => void): void;
    on(event: "dragEnd", handle: () => void): void;
    canvasToDOM(point: Point): Point;
    getScale(): number;
    getViewPosition(): Point;
    moveTo(camera: { position: Point; scale: number }): void;
    setSize(width: string, height: string): void;
    redraw(): void;
    destroy(): void;
  }
}
