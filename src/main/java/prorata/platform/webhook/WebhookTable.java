package prorata.platform.webhook;

import java.util.List;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** What it reads has the secret, so it goes no further than this package. */
final class WebhookTable {
    private WebhookTable() {}

    static void insert(Transaction tx, Webhook webhook, Id lastEvent) {
        tx.defer(
                "INSERT INTO webhooks (id, url, secret, types, state, last_event, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
                webhook.id(),
                webhook.url(),
                webhook.secret(),
                webhook.types() == null ? null : String.join("\n", webhook.types()),
                webhook.state(),
                lastEvent,
                webhook.createdAt());
    }

    static Webhook get(View view, Id id) {
        return view.one("SELECT * FROM webhooks WHERE id = ?", WebhookTable::read, id)
                .orElseThrow(() -> Refusal.notFound("webhook", id));
    }

    static List<Webhook> undeleted(View view) {
        return view.list("SELECT * FROM webhooks WHERE state <> 'deleted' ORDER BY id", WebhookTable::read);
    }

    static Page<Webhook> page(View view, Paging paging) {
        return new Select("SELECT * FROM webhooks")
                .where("state <> 'deleted'")
                .pageById(view, paging, WebhookTable::read);
    }

    static void setState(Transaction tx, Id id, Webhook.State state) {
        tx.update("UPDATE webhooks SET state = ? WHERE id = ?", state, id);
    }

    static Id lastEvent(View view, Id id) {
        return view.one("SELECT last_event FROM webhooks WHERE id = ?", row -> row.id("last_event"), id)
                .orElseThrow();
    }

    static void setLastEvent(Transaction tx, Id id, Id event) {
        tx.update("UPDATE webhooks SET last_event = ? WHERE id = ?", event, id);
    }

    private static Webhook read(Row row) {
        String types = row.textOrNull("types");
        return new Webhook(
                row.id("id"),
                row.text("url"),
                types == null ? null : types.lines().toList(),
                row.word("state", Webhook.State.class),
                row.text("secret"),
                row.time("created_at"));
    }
}
