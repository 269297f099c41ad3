"""What signed-in users and partners keep and run: stations, shares, attachments, places, keys and jobs."""
