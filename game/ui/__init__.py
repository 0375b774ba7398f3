"""The drawing layer and the widgets that every screen is made of."""
