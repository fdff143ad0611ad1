"""The panel's workspace in the terminal. It shows what `vva.api` returns, and holds no rule of its own."""
