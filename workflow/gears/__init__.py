"""What an expression cannot say about gears: involutes, J, tooth outlines, and the picking of teeth and materials."""
