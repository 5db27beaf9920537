"""Finding the scenario's tables and columns in sheets and JSON documents."""
