"""Servers, links and a terminal on loopback, for driving the real popview from outside."""
