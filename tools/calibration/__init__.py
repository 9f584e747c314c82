"""How often simulated equipment gets a plain pass from relia's own analysis. One module for each method."""
