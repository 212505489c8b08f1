"""Where a result lies outside what the HF method and the antenna models were made for."""
