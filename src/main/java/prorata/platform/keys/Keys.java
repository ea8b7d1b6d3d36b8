package prorata.platform.keys;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Pause;
import prorata.platform.value.Secrets;
import prorata.platform.value.Sha256;
import prorata.refusal.Refusal;

/** Issues, checks and revokes keys. */
@Service
public class Keys {
    /**
     * How long any server trusts a key that it has looked up. Revoking waits this long before it answers, so once it has
     * answered, no process accepts the key.
     */
    private static final Duration TRUST = Duration.ofMillis(200);

    private record Trusted(Caller caller, long sinceNanos) {}

    private final Action<ApiKey> issuing = new Action<>("key", OperationClass.GOVERNANCE, this::get);
    private final Map<Hash, Trusted> trusted = new ConcurrentHashMap<>();
    private final Store store;
    private final AuditLog audit;

    Keys(Store store, AuditLog audit) {
        this.store = store;
        this.audit = audit;
    }

    public Reply<ApiKey> issue(Call call, KeyRequest request) {
        return new Once<>(call, issuing, request, tx -> add(tx, call.caller(), request, newSecret())).in(store);
    }

    public ApiKey revoke(Caller caller, Id id) {
        ApiKey revoked = store.write(OperationClass.GOVERNANCE, tx -> revoke(tx, caller, id));
        outlastTrust();
        return revoked;
    }

    /** Revokes the keys that open only this payee, and takes the payee from the rest. Follow it with {@link #outlastTrust}. */
    public void endFor(Transaction tx, Caller caller, Name payee) {
        String scope = Caller.scopeOf(payee);
        for (ApiKey key : KeyTable.liveWith(tx, scope)) {
            List<String> rest =
                    key.scopes().stream().filter(other -> !other.equals(scope)).toList();
            if (rest.isEmpty()) {
                revoke(tx, caller, key.id());
            } else {
                KeyTable.setScopes(tx, key.id(), rest);
                audit.record(tx, caller, "key.narrowed", "key:" + key.id(), "Took away the scope " + scope + ".");
            }
        }
    }

    /** Returns once no server can still be trusting a key that has just been changed. */
    public void outlastTrust() {
        Pause.of(TRUST);
    }

    public Optional<Caller> authenticate(String secret) {
        Hash hash = hashOf(secret);
        long now = System.nanoTime();
        Trusted known = trusted.get(hash);
        if (known != null && now - known.sinceNanos() < TRUST.toNanos()) {
            return Optional.of(known.caller());
        }
        Optional<Caller> caller = store.lookUp(view -> findLive(view, secret)).map(ApiKey::caller);
        caller.ifPresentOrElse(found -> trusted.put(hash, new Trusted(found, now)), () -> trusted.remove(hash));
        return caller;
    }

    public Optional<ApiKey> findLive(View view, String secret) {
        return KeyTable.findBySecret(view, hashOf(secret)).filter(key -> key.revokedAt() == null);
    }

    public ApiKey get(View view, Id id) {
        return KeyTable.find(view, id).orElseThrow(() -> Refusal.notFound("key", id));
    }

    public Page<ApiKey> list(View view, Paging paging) {
        return KeyTable.page(view, paging);
    }

    ApiKey add(Transaction tx, Caller issuer, KeyRequest request, String secret) {
        ApiKey key = new ApiKey(
                tx.nextId("api_keys"),
                request.principal(),
                request.scopes(),
                secret,
                issuer.principal(),
                tx.now(),
                null);
        KeyTable.insert(tx, key, hashOf(secret));
        audit.record(
                tx,
                issuer,
                "key.issued",
                "key:" + key.id(),
                "Issued to " + key.principal() + " with the scopes " + String.join(", ", key.scopes()) + ".");
        return key;
    }

    ApiKey revoke(Transaction tx, Caller caller, Id id) {
        ApiKey key = get(tx, id);
        if (KeyTable.revoke(tx, id)) {
            audit.record(tx, caller, "key.revoked", "key:" + id, "Revoked a key of " + key.principal() + ".");
        }
        return get(tx, id);
    }

    static String newSecret() {
        return "prk_" + Secrets.token();
    }

    /** Secrets are long and random, so a fast hash is enough. */
    static Hash hashOf(String secret) {
        return new Sha256().text(secret).finish();
    }
}
