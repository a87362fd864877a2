"""What a report says. Nothing here knows a limit or any physics."""
