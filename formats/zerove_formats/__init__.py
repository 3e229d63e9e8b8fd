"""The .ine and .ext text of lrs, cdd and Basil, to rows of numbers and back. Private to zerove."""
