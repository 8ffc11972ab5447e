"""Students who do not exist, for the demo and for trying a problem before anyone sits it."""
