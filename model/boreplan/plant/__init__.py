"""A building's demand and one field's response in;
who served what in every hour, and what that costs, out."""
