"""Makes the database refuse any change to a submission, its files, its events and the run behind it.

These are plain triggers because those of pgtrigger can be switched off by a setting of the session.
"""

from django.db import migrations

RESULT_TABLES = [
    f"reporting_{name}" for name in ("runinput", "resultline", "resulttotal", "tracebatch", "resultfinding")
]
OWN_TABLES = ["submissions_submission", "submissions_submissionfile", "submissions_event"]
REFUSE = "RAISE EXCEPTION 'A submission is frozen: % on % is refused.', TG_OP, TG_TABLE_NAME USING ERRCODE = 'restrict_violation'"

FUNCTIONS = {
    "frozen_always": f"{REFUSE};",
    # An empty database may be flushed.
    "frozen_against_truncate": f"IF EXISTS (SELECT FROM submissions_submission) THEN {REFUSE}; END IF; RETURN NULL;",
    "frozen_new_submission": f"""
        IF NEW.status <> 'submitted' OR NEW.digest <> encode(sha256(convert_to(NEW.manifest, 'UTF8')), 'hex')
        THEN {REFUSE}; END IF;
        RETURN NEW;
    """,
    "frozen_but_for_status": f"""
        IF to_jsonb(OLD) - 'status' <> to_jsonb(NEW) - 'status'
            OR (OLD.status, NEW.status) NOT IN
                (('submitted', 'in_review'), ('in_review', 'approved'), ('in_review', 'returned'))
            OR NOT EXISTS (SELECT FROM submissions_event WHERE submission_id = OLD.id AND action = NEW.status)
        THEN {REFUSE}; END IF;
        RETURN NEW;
    """,
    "frozen_to_its_manifest": f"""
        IF NEW.sha256 <> encode(sha256(NEW.content), 'hex') OR NEW.size <> length(NEW.content) OR NOT EXISTS (
            SELECT FROM submissions_submission
            WHERE id = NEW.submission_id AND NEW.sha256 || '  ' || NEW.path = ANY (string_to_array(manifest, chr(10)))
        ) THEN {REFUSE}; END IF;
        RETURN NEW;
    """,
    "frozen_order_of_events": f"""
        IF NOT EXISTS (
            SELECT FROM submissions_submission WHERE id = NEW.submission_id AND (status, NEW.action) IN (
                ('submitted', 'submitted'), ('submitted', 'in_review'), ('in_review', 'approved'),
                ('in_review', 'returned'), ('approved', 'amended'), ('returned', 'amended')
            )
        ) THEN {REFUSE}; END IF;
        RETURN NEW;
    """,
    "frozen_run": f"IF EXISTS (SELECT FROM submissions_submission WHERE run_id = OLD.id) THEN {REFUSE}; END IF; RETURN COALESCE(NEW, OLD);",
    # Once a statement, since a run writes tens of thousands of rows in one.
    "frozen_results": f"""
        IF EXISTS (SELECT FROM submissions_submission WHERE run_id IN (SELECT DISTINCT run_id FROM touched))
        THEN {REFUSE}; END IF;
        RETURN NULL;
    """,
}


def trigger(table, name, when, scope, function):
    # ALWAYS: an ordinary trigger sleeps in a session that calls itself a replica.
    return (
        f"CREATE TRIGGER {name} {when} ON {table} {scope} EXECUTE FUNCTION {function}();"
        f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER {name};"
    )


def statements():
    for name, body in FUNCTIONS.items():
        # The path is fixed so that a temporary table cannot stand in for one of ours.
        yield f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body} END $$;"
        yield f"DO $$ BEGIN EXECUTE format('ALTER FUNCTION {name}() SET search_path = %I, pg_temp', current_schema()); END $$;"
    submission, file, event = OWN_TABLES
    for table, operation, function in (
        (submission, "INSERT", "frozen_new_submission"),
        (submission, "UPDATE", "frozen_but_for_status"),
        (submission, "DELETE", "frozen_always"),
        (file, "INSERT", "frozen_to_its_manifest"),
        (file, "UPDATE OR DELETE", "frozen_always"),
        (event, "INSERT", "frozen_order_of_events"),
        (event, "UPDATE OR DELETE", "frozen_always"),
    ):
        yield trigger(table, function, f"BEFORE {operation}", "FOR EACH ROW", function)
    yield trigger("reporting_run", "frozen_run", "BEFORE UPDATE OR DELETE", "FOR EACH ROW", "frozen_run")
    for table in RESULT_TABLES:
        for operation, rows in (("INSERT", "NEW"), ("UPDATE", "OLD"), ("UPDATE", "NEW"), ("DELETE", "OLD")):
            scope = f"REFERENCING {rows} TABLE AS touched FOR EACH STATEMENT"
            yield trigger(table, f"frozen_{operation}_{rows}".lower(), f"AFTER {operation}", scope, "frozen_results")
    for table in (*OWN_TABLES, "reporting_run", *RESULT_TABLES):
        yield trigger(table, "frozen_truncate", "BEFORE TRUNCATE", "FOR EACH STATEMENT", "frozen_against_truncate")


class Migration(migrations.Migration):
    dependencies = [("submissions", "0001_initial")]

    operations = [migrations.RunSQL(list(statements()), [f"DROP FUNCTION {name} CASCADE;" for name in FUNCTIONS])]
