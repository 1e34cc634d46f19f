"""Records a signed-off plan, and says what has changed since."""
