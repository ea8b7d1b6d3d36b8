package prorata.platform.workflow;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** Instances, their executions and their history. */
final class InstanceTable {
    private static final String SELECT = """
            SELECT i.*, x.status, x.output FROM workflow_instances i
            JOIN workflow_executions x ON x.instance = i.id AND x.number = i.execution""";

    private InstanceTable() {}

    static void insert(Transaction tx, String id, Workflow workflow) {
        tx.defer(
                "INSERT INTO workflow_instances (id, name, version, execution, created_at) VALUES (?, ?, ?, 1, ?)",
                id,
                workflow.name(),
                workflow.version(),
                tx.now());
        addExecution(tx, id, 1);
    }

    static void addExecution(Transaction tx, String id, int number) {
        tx.defer("INSERT INTO workflow_executions (instance, number, status) VALUES (?, ?, 'running')", id, number);
    }

    static void append(Transaction tx, String id, HistoryEvent event) {
        // Not left to the primary key, whose error would fail the neighbours in the group too.
        int added = tx.update(
                """
                INSERT INTO workflow_history (instance, execution, number, type, principal, detail, recorded_at)
                VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""",
                id,
                event.execution(),
                event.number(),
                event.type(),
                event.principal(),
                event.detail(),
                event.recordedAt());
        if (added == 0) {
            throw new IllegalStateException(id + " already has an event number " + event.number());
        }
    }

    static Instance get(View view, String id) {
        return view.one(SELECT + " WHERE i.id = ?", InstanceTable::read, id)
                .orElseThrow(() -> Refusal.notFound("workflow", id));
    }

    static Page<Instance> page(View view, @Nullable String name, boolean onlyParked, Paging paging) {
        Select select = new Select(SELECT).where("i.name = ?", name);
        return (onlyParked ? select.where("i.parked_at IS NOT NULL") : select)
                .page(view, paging, InstanceTable::read, Select.Key.number("i.created_at"), Select.Key.text("i.id"));
    }

    static List<HistoryEvent> history(View view, String id, int firstExecution, int lastExecution) {
        return view.list(
                "SELECT * FROM workflow_history WHERE instance = ? AND execution BETWEEN ? AND ? ORDER BY execution, number",
                row -> new HistoryEvent(
                        row.integer("execution"),
                        row.integer("number"),
                        row.text("type"),
                        row.text("principal"),
                        row.textOrNull("detail"),
                        row.time("recorded_at")),
                id,
                firstExecution,
                lastExecution);
    }

    private static Instance read(Row row) {
        return new Instance(
                row.text("id"),
                row.text("name"),
                row.integer("version"),
                row.integer("execution"),
                row.word("status", Instance.Status.class),
                row.textOrNull("output"),
                row.integer("attempts"),
                row.textOrNull("last_error"),
                row.timeOrNull("parked_at"),
                row.time("created_at"));
    }
}
