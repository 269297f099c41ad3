"""Files in and out. `readers` and `writers` each hold the table of formats."""
