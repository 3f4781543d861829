package prolog

func defineLibrary(d *Database) {}
