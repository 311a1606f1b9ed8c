// What a host page sees of the player.

import { KspPlayer } from "./player.js";

// The course and the explorer each bring this script, and must share one list of players.
globalThis.KspPlayer ??= KspPlayer;
