"""The page's addresses, a module for each screen."""
