"""Results as an Excel workbook or as JSON."""
