-- Finds the units that a component was built into, whatever its role in them.
CREATE INDEX facts_by_value ON facts (value, kind);
