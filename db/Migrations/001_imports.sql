-- The runs that came from a file. Whatever station and socket they name, they say nothing of the state of this one's sockets.
CREATE TABLE imported (run INTEGER PRIMARY KEY REFERENCES runs) STRICT;
