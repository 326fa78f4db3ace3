"""Sums each version's result lines once, for the area-wide totals, and freezes those sums like the rest of it."""

from importlib import import_module

from django.db import migrations

freeze = import_module("reporting.submissions.migrations.0002_freeze")
TABLE = "submissions_tally"

# A line counts toward its substance, VOC and HAP as in `estimation.releases.total_keys`.
TALLY = f"""
    CREATE FUNCTION tally_submission(version bigint) RETURNS void LANGUAGE sql AS $$
        INSERT INTO {TABLE} (submission_id, medium, key, scc, pollutant, cas, kg, incomplete, marks)
        SELECT version, medium, total.key, scc, min(total.name), min(total.cas), coalesce(sum(kg), 0),
            bool_or(kg IS NULL), coalesce(string_agg(DISTINCT mark, chr(10)) FILTER (WHERE mark <> ''), '')
        FROM reporting_resultline AS line, LATERAL (
            VALUES (line.key, pollutant, line.cas, line.key <> 'VOC'),
                ('VOC', 'VOC', '', in_voc OR line.key = 'VOC'),
                ('HAP', 'HAP', '', in_hap)
        ) AS total (key, name, cas, counts)
        WHERE run_id = (SELECT run_id FROM submissions_submission WHERE id = version)
            AND role <> 'comparison' AND total.counts
        GROUP BY GROUPING SETS ((medium, total.key), (medium, total.key, scc))
    $$;
"""
# A version's tallies come in one statement, and none may be added after it.
ONLY_ONCE = f"""
    CREATE FUNCTION frozen_tallies() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF (SELECT count(*) FROM touched)
            <> (SELECT count(*) FROM {TABLE} WHERE submission_id IN (SELECT DISTINCT submission_id FROM touched))
        THEN {freeze.REFUSE}; END IF;
        RETURN NULL;
    END $$;
    DO $$ BEGIN
        EXECUTE format('ALTER FUNCTION frozen_tallies() SET search_path = %I, pg_temp', current_schema());
    END $$;
"""
TRIGGERS = {
    "frozen_tallies": ("AFTER INSERT", "REFERENCING NEW TABLE AS touched FOR EACH STATEMENT"),
    "frozen_always": ("BEFORE UPDATE OR DELETE", "FOR EACH ROW"),
    "frozen_against_truncate": ("BEFORE TRUNCATE", "FOR EACH STATEMENT"),
}


class Migration(migrations.Migration):
    dependencies = [("submissions", "0003_tallies_and_signings")]

    operations = [
        migrations.RunSQL(
            [
                TALLY,
                ONLY_ONCE,
                *(freeze.trigger(TABLE, name, *how, name) for name, how in TRIGGERS.items()),
                "SELECT tally_submission(id) FROM submissions_submission;",
            ],
            [
                *(f"DROP TRIGGER {name} ON {TABLE};" for name in TRIGGERS),
                "DROP FUNCTION frozen_tallies, tally_submission;",
            ],
        )
    ]
