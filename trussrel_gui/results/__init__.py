"""What a study hands back, as plain data that the window, the workbook and the JSON all render."""
