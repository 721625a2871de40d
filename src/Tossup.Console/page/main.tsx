import { render } from "preact";
import { App } from "./App";
import "./styles/theme.css";
import "./styles/parts.css";
import "./styles/markets.css";
import "./styles/views.css";

render(<App />, document.body);
