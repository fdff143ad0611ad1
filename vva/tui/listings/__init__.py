"""What each list shows: its rows, and the detail of one."""
