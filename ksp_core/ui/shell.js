// Runs at the top of every page.

import { adaptPage } from "./streamlit_adapter/adapter.js";

adaptPage();
