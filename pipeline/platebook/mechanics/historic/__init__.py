"""The four sources' own methods: the network, Marr, Soliman and the four strips."""
