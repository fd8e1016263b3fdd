"""From what a user holds to the model: detect, parse, interpret, assemble."""
