package prorata.platform.organisation;

import static java.util.Objects.requireNonNullElse;

import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Organisations {
    private static final String SUBJECT = "organisation";

    private final Store store;
    private final AuditLog audit;

    Organisations(Store store, AuditLog audit) {
        this.store = store;
        this.audit = audit;
    }

    public Optional<Organisation> find(View view) {
        return OrganisationTable.find(view);
    }

    public Organisation get(View view) {
        return find(view)
                .orElseThrow(() -> new Refusal(Code.NOT_FOUND, "The organisation has no name yet; set that first."));
    }

    /** Any logo that it has ever had. */
    public Logo logo(View view, Id id) {
        return OrganisationTable.logo(view, id).orElseThrow(() -> Refusal.notFound("logo", id));
    }

    public Logo currentLogo(View view) {
        Id id = get(view).logo();
        if (id == null) {
            throw new Refusal(Code.NOT_FOUND, "The organisation has no logo.");
        }
        return logo(view, id);
    }

    public Organisation set(Caller caller, OrganisationRequest request) {
        return change(caller, view -> request);
    }

    /** For a change of some fields, whose request takes the others from the ledger in the same transaction. */
    public Organisation change(Caller caller, Function<View, OrganisationRequest> requested) {
        return store.write(OperationClass.GOVERNANCE, tx -> {
            OrganisationRequest request = requested.apply(tx);
            Optional<Organisation> before = find(tx);
            Organisation after = new Organisation(
                    request.name(),
                    request.address(),
                    request.email(),
                    request.currency(),
                    request.sepa(),
                    request.ach(),
                    before.map(Organisation::logo).orElse(null));
            return before.equals(Optional.of(after))
                    ? after
                    : save(
                            tx,
                            caller,
                            after,
                            "organisation.changed",
                            "Set the name to " + after.name() + ", the address to "
                                    + requireNonNullElse(after.address(), "nothing")
                                            .replace("\n", ", ")
                                    + ", the e-mail to " + requireNonNullElse(after.email(), "nothing")
                                    + ", the SEPA account to " + Objects.toString(after.sepa(), "nothing")
                                    + ", the ACH account to " + Objects.toString(after.ach(), "nothing")
                                    + " and the currency to " + requireNonNullElse(after.currency(), "nothing") + ".");
        });
    }

    public Organisation setLogo(Caller caller, InputStream upload) {
        Logo logo = LogoFiles.read(upload);
        return store.write(OperationClass.GOVERNANCE, tx -> {
            Organisation before = get(tx);
            if (before.logo() != null && Arrays.equals(logo(tx, before.logo()).content(), logo.content())) {
                return before;
            }
            Id id = OrganisationTable.insertLogo(tx, logo);
            return save(tx, caller, before.withLogo(id), "organisation.logo_changed", "Set the logo " + id + ".");
        });
    }

    public Organisation removeLogo(Caller caller) {
        return store.write(OperationClass.GOVERNANCE, tx -> {
            Organisation before = get(tx);
            return before.logo() == null
                    ? before
                    : save(tx, caller, before.withLogo(null), "organisation.logo_changed", "Removed the logo.");
        });
    }

    private Organisation save(Transaction tx, Caller caller, Organisation organisation, String action, String detail) {
        OrganisationTable.save(tx, organisation);
        audit.record(tx, caller, action, SUBJECT, detail);
        return organisation;
    }
}
