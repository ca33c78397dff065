-- A shelf of version 1, stopped during its last job. Every password is "correct horse battery",
-- and bob's token is "spokecity_sample". city.zip and overview.jpg are left out for their size.
PRAGMA application_id = 1397771075;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cities (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        owner INTEGER NOT NULL REFERENCES users,
        name TEXT NOT NULL,
        description TEXT NOT NULL DEFAULT '',
        visibility TEXT NOT NULL DEFAULT 'private',
        revision INTEGER NOT NULL DEFAULT 1,
        folder TEXT NOT NULL REFERENCES folders,
        buildings INTEGER NOT NULL,
        area REAL NOT NULL,
        created TEXT NOT NULL,
        updated TEXT NOT NULL,
        info TEXT NOT NULL
    ) STRICT;
INSERT INTO "cities" VALUES(1,1,'One slab','It''s in the way.','shared',1,'5e276f5042498b698784',1,40000.0,'2027-01-01T08:38:17.729Z','2027-01-01T08:38:17.740Z','{"kind": "city", "name": "Wall", "size": [200.0, 200.0], "offset": [0.0, 0.0], "latitude": 0.0, "longitude": 0.0, "ground_at_center": 0.0, "lowest_ground": 0.0, "highest_ground": 0.0, "detail": "plain", "drive": "right", "season": "summer", "neighborhoods": 0, "roads": 0, "road_length": 0.0, "road_networks": 0, "one_way_roads": 0, "bridges": 0, "buildings": 1, "tallest_building": 60.0, "median_building_height": 60.0, "built_fraction": 0.045, "flat_buildings": 0, "trees": 0, "waters": 0, "walls": 0, "places": 0, "props": 0, "prop_models": {}, "generator": {}}');
CREATE TABLE folders (
        name TEXT PRIMARY KEY,
        user INTEGER NOT NULL REFERENCES users,
        bytes INTEGER NOT NULL DEFAULT 0
    ) STRICT;
INSERT INTO "folders" VALUES('5e276f5042498b698784',1,65284);
INSERT INTO "folders" VALUES('bd9f586eec5ec13f5450',1,266);
INSERT INTO "folders" VALUES('2c69c6c1320b6353ae6d',2,545);
INSERT INTO "folders" VALUES('7a2f9b3a4dac0c97d619',2,279);
CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        user INTEGER NOT NULL REFERENCES users,
        kind TEXT NOT NULL,
        city INTEGER REFERENCES cities ON DELETE CASCADE,
        folder TEXT REFERENCES folders ON DELETE SET NULL,
        state TEXT NOT NULL DEFAULT 'queued',
        created TEXT NOT NULL,
        finished TEXT,
        error TEXT,
        request TEXT NOT NULL,
        result TEXT
    ) STRICT;
INSERT INTO "jobs" VALUES(1,1,'upload',1,'5e276f5042498b698784','done','2027-01-01T08:38:17.308Z','2027-01-01T08:38:17.729Z',NULL,'{"name": "One slab", "description": "", "files": ["a.cit"]}','{"warnings": []}');
INSERT INTO "jobs" VALUES(2,1,'queries',1,'bd9f586eec5ec13f5450','done','2027-01-01T08:38:17.746Z','2027-01-01T08:38:18.141Z',NULL,'{"count": 2, "seed": 1, "rules": {"clearance": 5, "ceiling": 30.0, "pass_under": false}}','{"warnings": []}');
INSERT INTO "jobs" VALUES(3,2,'submission',1,'2c69c6c1320b6353ae6d','done','2027-01-01T08:38:18.196Z','2027-01-01T08:38:18.585Z',NULL,'{"planner": "first", "query_set": 1}','{"warnings": [], "submission": 1}');
INSERT INTO "jobs" VALUES(4,2,'submission',1,'7a2f9b3a4dac0c97d619','running','2027-01-01T08:38:18.742Z',NULL,NULL,'{"planner": "again", "query_set": 1}',NULL);
CREATE TABLE query_sets (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        city INTEGER NOT NULL UNIQUE REFERENCES cities ON DELETE CASCADE,
        folder TEXT NOT NULL REFERENCES folders,
        created TEXT NOT NULL,
        rules TEXT NOT NULL,
        queries TEXT NOT NULL
    ) STRICT;
INSERT INTO "query_sets" VALUES(1,1,'bd9f586eec5ec13f5450','2027-01-01T08:38:18.141Z','{"clearance": 5, "ceiling": 30.0, "pass_under": false}','[{"query": 1, "reference": "optimum", "reference_length": 138.06428334818327, "detour": 1.095926048144332, "solvable": "yes", "start": [-20.6, 23.6, 5.7], "goal": [96.0, 71.3, 5.7], "difficulty": "easy"}, {"query": 2, "reference": "optimum", "reference_length": 145.11481353991277, "detour": 1.1227650833151521, "solvable": "yes", "start": [-77.4, -30.1, 6.7], "goal": [50.8, -13.9, 9.4], "difficulty": "easy"}]');
CREATE TABLE sessions (
        digest TEXT PRIMARY KEY,
        user INTEGER NOT NULL REFERENCES users,
        expires TEXT NOT NULL
    ) STRICT;
INSERT INTO "sessions" VALUES('e4aea6c9f98e88a9dee30fe129e9dbfbb5a168923a820d0f224088c41f5967a1',2,'2027-01-31T08:38:16.904Z');
CREATE TABLE settings (name TEXT PRIMARY KEY, value ANY NOT NULL) STRICT;
INSERT INTO "settings" VALUES('sign_up',0);
CREATE TABLE shares (
        city INTEGER NOT NULL REFERENCES cities ON DELETE CASCADE,
        user INTEGER NOT NULL REFERENCES users,
        PRIMARY KEY (city, user)
    ) STRICT;
INSERT INTO "shares" VALUES(1,2);
CREATE TABLE submissions (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        query_set INTEGER NOT NULL REFERENCES query_sets ON DELETE CASCADE,
        user INTEGER NOT NULL REFERENCES users,
        planner TEXT NOT NULL,
        folder TEXT NOT NULL REFERENCES folders,
        solved INTEGER NOT NULL,
        mean_ratio REAL,
        worst_ratio REAL,
        created TEXT NOT NULL,
        runs TEXT NOT NULL
    ) STRICT;
INSERT INTO "submissions" VALUES(1,1,2,'first','2c69c6c1320b6353ae6d',1,1.00024838584720887624e+00,1.00024838584720887624e+00,'2027-01-01T08:38:18.585Z','[{"query": 1, "status": "solved", "length": 138.09857656217198, "note": "", "ratio": 1.0002483858472089}, {"query": 2, "status": "no-path", "length": null, "note": "", "ratio": null}]');
CREATE TABLE tokens (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        digest TEXT NOT NULL UNIQUE,
        user INTEGER NOT NULL REFERENCES users,
        name TEXT NOT NULL,
        created TEXT NOT NULL
    ) STRICT;
INSERT INTO "tokens" VALUES(1,'62db819c478ae85e186144a6b8cf171f293a38492cbaaf000cd9b94949a1f235',2,'script','2027-01-01T08:38:17.298Z');
CREATE TABLE users (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL UNIQUE COLLATE NOCASE,
        full_name TEXT NOT NULL DEFAULT '',
        email TEXT NOT NULL DEFAULT '',
        password_hash TEXT NOT NULL,
        admin INTEGER NOT NULL DEFAULT 0,
        enabled INTEGER NOT NULL DEFAULT 1,
        created TEXT NOT NULL
    ) STRICT;
INSERT INTO "users" VALUES(1,'ada','','','$argon2id$v=19$m=65536,t=3,p=4$uq2YC+n0vAMuwMDatb5Ubw$Ix6BZDISX/dsYQdkwTfA0l8yVdjuAeS2dl15Qnodnw4',1,1,'2027-01-01T08:38:16.246Z');
INSERT INTO "users" VALUES(2,'bob','Bob Müller','bob@lab.example','$argon2id$v=19$m=65536,t=3,p=4$UQJx3cex/POFidPTHh2mlw$XsUMkM44ejwemdXwu1lD/O9H0EemDIABKoS4vNLkOr0',0,1,'2027-01-01T08:38:16.721Z');
INSERT INTO "users" VALUES(3,'cy','','','$argon2id$v=19$m=65536,t=3,p=4$75o3PY+xts9q7j9MpyKYCQ$budj2jbzc0pOVWZ+PMUR0Fh5yg1zjU9JYPMeCkZc18g',0,0,'2027-01-01T08:38:17.096Z');
CREATE INDEX submissions_by_query_set ON submissions (query_set);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('users',3);
INSERT INTO "sqlite_sequence" VALUES('tokens',1);
INSERT INTO "sqlite_sequence" VALUES('jobs',4);
INSERT INTO "sqlite_sequence" VALUES('cities',1);
INSERT INTO "sqlite_sequence" VALUES('query_sets',1);
INSERT INTO "sqlite_sequence" VALUES('submissions',1);
COMMIT;
