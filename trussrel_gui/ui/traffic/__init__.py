"""The vehicle dialog, and the influence line under the drawing."""
