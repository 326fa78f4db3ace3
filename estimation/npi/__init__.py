"""The methods and lists of Australia's National Pollutant Inventory (NPI). Any facility may use the methods."""
