package prorata.console.signin;

import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.console.page.Cookies;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.keys.ApiKey;
import prorata.platform.keys.Keys;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Hash;
import prorata.platform.value.Secrets;
import prorata.platform.value.Sha256;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
class ConsoleSessions {
    private static final int MAX_PER_KEY = 20;

    private final Store store;
    private final Keys keys;

    ConsoleSessions(Store store, Keys keys) {
        this.store = store;
        this.keys = keys;
    }

    /** @return the secret for the cookie, which is never the key itself */
    String open(String keySecret) {
        ApiKey key = store.read(view -> keys.findLive(view, keySecret))
                .orElseThrow(() -> new Refusal(
                        Code.FORBIDDEN,
                        "That key is unknown or has been revoked. Check it, or ask an admin for a new one."));
        if (!key.caller().has(Scope.READ) && key.caller().payees().isEmpty()) {
            throw new Refusal(
                    Code.FORBIDDEN,
                    "That is a payout worker's key, which opens no pages. Use one with the scope read.");
        }
        String secret = Secrets.token();
        store.change(OperationClass.GOVERNANCE, tx -> {
            tx.update("""
                    DELETE FROM console_sessions WHERE expires_at <= ? OR (key_id = ? AND secret_hash NOT IN (
                        SELECT secret_hash FROM console_sessions WHERE key_id = ? ORDER BY expires_at DESC LIMIT ?))""", tx.now(), key.id(), key.id(), MAX_PER_KEY - 1);
            tx.update(
                    "INSERT INTO console_sessions (secret_hash, key_id, expires_at) VALUES (?, ?, ?)",
                    hashOf(secret),
                    key.id(),
                    tx.now().plus(Cookies.SESSION.life()));
        });
        return secret;
    }

    Optional<Caller> find(String secret) {
        return store.read(view -> view.one(
                        "SELECT key_id FROM console_sessions WHERE secret_hash = ? AND expires_at > ?",
                        row -> row.id("key_id"),
                        hashOf(secret),
                        view.now())
                .map(id -> keys.get(view, id))
                .filter(key -> key.revokedAt() == null)
                .map(ApiKey::caller));
    }

    void close(String secret) {
        store.change(
                OperationClass.GOVERNANCE,
                tx -> tx.update("DELETE FROM console_sessions WHERE secret_hash = ?", hashOf(secret)));
    }

    private static Hash hashOf(String secret) {
        return new Sha256().text(secret).finish();
    }
}
