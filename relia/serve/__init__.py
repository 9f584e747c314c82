"""`relia serve`: a local page that is a view of the parameter files and tables in one folder."""
