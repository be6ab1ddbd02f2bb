"""What ACT_BACKTEST takes, and what ACT_RUN shows of its runs."""
