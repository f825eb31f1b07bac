-- A state file as popview 1.0 writes it. Every later version must read all of it: never edit.
PRAGMA application_id = 1886351478;
PRAGMA user_version = 1;
PRAGMA journal_mode = WAL;
CREATE TABLE mark (uid BLOB NOT NULL, size INTEGER NOT NULL, digest INTEGER NOT NULL,
    kind INTEGER NOT NULL, PRIMARY KEY (uid, size, digest)) WITHOUT ROWID;
CREATE TABLE seen (uid BLOB NOT NULL, size INTEGER NOT NULL, digest INTEGER NOT NULL,
    PRIMARY KEY (uid, size, digest)) WITHOUT ROWID;
CREATE TABLE fetched (uid BLOB NOT NULL, size INTEGER NOT NULL, digest INTEGER NOT NULL,
    destination TEXT NOT NULL, PRIMARY KEY (uid, size, digest, destination)) WITHOUT ROWID;
CREATE TABLE fact (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;

INSERT INTO mark VALUES (x'61', 100, 7, 1), (x'62', -1, 0, 2), (x'2e2e2f00ff', 300, -2, 3);
INSERT INTO seen VALUES (x'61', 100, 7), (x'', 400, 9);
INSERT INTO fetched VALUES (x'61', 100, 7, '/home/alice/Maildir');
INSERT INTO fact VALUES ('pipelining-broken', 1700000000);
