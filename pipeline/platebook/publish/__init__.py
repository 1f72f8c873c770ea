"""Write tables as HTML, Excel and CSV, and gather them into a release."""
