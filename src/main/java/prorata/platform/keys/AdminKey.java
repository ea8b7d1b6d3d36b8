package prorata.platform.keys;

import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Component;
import prorata.platform.access.Caller;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

/** The first key: PRORATA_ADMIN_KEY if that is set, and otherwise a random one made at the first start. */
@Component
@ConditionalOnWebApplication
public class AdminKey implements ApplicationRunner {
    private static final Logger LOG = LoggerFactory.getLogger(AdminKey.class);
    private static final KeyRequest ADMIN = new KeyRequest(new Name("admin"), List.of("admin"));

    private final Store store;
    private final Keys keys;
    private final Optional<String> configured;
    private Optional<String> made = Optional.empty();

    AdminKey(Store store, Keys keys, Settings settings) {
        this.store = store;
        this.keys = keys;
        this.configured = settings.text("PRORATA_ADMIN_KEY");
        if (configured.isPresent() && !configured.get().matches("[!-~]{24,256}")) {
            throw new SetupException("PRORATA_ADMIN_KEY must be 24 to 256 ASCII characters without spaces."
                    + " Make one with: openssl rand -hex 24");
        }
    }

    /** The secret, if this start made one, which must then be shown. */
    public Optional<String> made() {
        return made;
    }

    /** Runs once the port is open, so that a start that fails loses no key, and before the server reports ready. */
    @Override
    public void run(ApplicationArguments arguments) {
        if (configured.isPresent()) {
            adopt(configured.get());
            return;
        }
        made = store.write(
                OperationClass.GOVERNANCE,
                tx -> KeyTable.hasEverIssued(tx, Caller.SYSTEM.principal())
                        ? Optional.empty()
                        : Optional.ofNullable(keys.add(tx, Caller.SYSTEM, ADMIN, Keys.newSecret())
                                .secret()));
    }

    /** A new value replaces the earlier first key, which is how it is rotated. */
    private void adopt(String secret) {
        ApiKey key = store.write(
                OperationClass.GOVERNANCE,
                tx -> KeyTable.findBySecret(tx, Keys.hashOf(secret)).orElseGet(() -> {
                    KeyTable.liveIssuedBy(tx, Caller.SYSTEM.principal())
                            .forEach(old -> keys.revoke(tx, Caller.SYSTEM, old.id()));
                    return keys.add(tx, Caller.SYSTEM, ADMIN, secret);
                }));
        if (key.revokedAt() != null) {
            LOG.warn(
                    "PRORATA_ADMIN_KEY was revoked at {} and stays so. Set a new value to get a new admin key.",
                    key.revokedAt());
        }
    }
}
