"""A reader for each graph format but the tables. Each turns a `GraphFile` into a `Listing`."""
