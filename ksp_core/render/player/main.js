// What a host page sees of the player.

import { Player } from "./player.js";

globalThis.KspPlayer = Player;
