"""Laws that are stated and not derived, and the quantities that they speak of."""
