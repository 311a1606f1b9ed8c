type KspPlayer = import("./player.js").KspPlayer;
declare var KspPlayer: typeof import("./player.js").KspPlayer;
/** html.py writes it before the script. */
declare const KSP_STYLE: import("./style.js").Style;

/** The part of vis-network 9.1.2 that network.js uses. `body` is not public. */
declare namespace vis {
  type Point = { x: number; y: number };
  type Node = Point & { shape: object };
  type Line = { _drawLine(context: CanvasRenderingContext2D, looks: object, via: Point): void };
  type Edge = { options: object; edgeType: Line };

  class DataSet {
    add(items: object[]): void;
    length: number;
  }

  class Network {
    constructor(container: HTMLElement, data: { nodes: DataSet; edges: DataSet }, options: object);
    body: {
      nodes: Record<number, Node>;
      edges: Record<number, Edge>;
      nodeIndices: number[];
      edgeIndices: number[];
      emitter: { emit(event: string): void };
    };
    on(
      event: "beforeDrawing" | "afterDrawing",
      handle: (context: CanvasRenderingContext2D) => void,
    ): void;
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
