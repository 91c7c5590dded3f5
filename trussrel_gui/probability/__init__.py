"""Distributions, design points and sampling. No bridges."""
