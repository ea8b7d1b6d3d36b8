package prorata.console.admin;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.payee.Payees;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.keys.ApiKey;
import prorata.platform.keys.KeyRequest;
import prorata.platform.keys.Keys;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/keys")
class KeyPages {
    record ScopeChoice(Scope scope, String allows) {}

    /**
     * @param lastAdmin the only admin key that is not revoked, if there is just one
     * @param unknownPayee the payee that the form has just named, if there is none of that name
     */
    record KeyList(
            Page<ApiKey> keys,
            List<ScopeChoice> scopes,
            @Nullable Id lastAdmin,
            @Nullable Name unknownPayee) {}

    private final Store store;
    private final Keys keys;
    private final Payees payees;

    KeyPages(Store store, Keys keys, Payees payees) {
        this.store = store;
        this.keys = keys;
        this.payees = payees;
    }

    @GetMapping
    @Requires(Scope.ADMIN)
    ModelAndView keysPage(Paging paging) {
        return keysPage(paging, null);
    }

    private ModelAndView keysPage(Paging paging, @Nullable Name unknownPayee) {
        return Screen.of(
                "admin/keys",
                new KeyList(
                        store.read(view -> keys.list(view, paging.newestFirst())),
                        Arrays.stream(Scope.values())
                                .map(scope -> new ScopeChoice(scope, allows(scope)))
                                .toList(),
                        lastAdmin(),
                        unknownPayee));
    }

    /** Answers with the secret itself: a redirect would have to carry it in a URL or a cookie. */
    @PostMapping
    @Requires(Scope.ADMIN)
    ModelAndView issue(Form form, Paging paging) {
        return form.submit(
                () -> {
                    List<String> scopes = Stream.concat(
                                    form.all("scope").stream(),
                                    Stream.ofNullable(form.text("payee")).map(payee -> "payee:" + payee))
                            .toList();
                    if (scopes.isEmpty()) {
                        throw Refusal.malformed("Tick at least one scope, or name a payee.");
                    }
                    if (form.text("payee") != null && scopes.size() > 1) {
                        throw Refusal.malformed(
                                "A payee's key with another scope would show everyone's figures. Untick the scopes, or leave the payee out.");
                    }
                    Name payee = form.read("payee", Name::new);
                    if (payee != null
                            && !payee.value().equals(form.text("anyway"))
                            && store.read(view -> payees.find(view, payee)).isEmpty()) {
                        return keysPage(paging, payee);
                    }
                    return Screen.of(
                            "admin/issued",
                            keys.issue(form.call(), new KeyRequest(new Name(form.required("principal")), scopes))
                                    .value());
                },
                () -> keysPage(paging));
    }

    @PostMapping("/{id}/revoke")
    @Requires(Scope.ADMIN)
    ModelAndView revoke(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> {
                    // The page may be from a time when there were other admin keys, and so have shown no warning.
                    if (id.equals(lastAdmin()) && form.text("anyway") == null) {
                        throw new Refusal(
                                Code.INVALID_STATE,
                                "That is the last admin key, so it was not revoked. Issue another admin key first, or read the warning under its Revoke.");
                    }
                    return form.done(
                            "/keys",
                            "Revoked key " + id + " of "
                                    + keys.revoke(caller, id).principal() + ". Its sessions have ended.");
                },
                () -> keysPage(paging));
    }

    private @Nullable Id lastAdmin() {
        List<ApiKey> admins = store.walk(keys::list)
                .filter(key -> key.revokedAt() == null && key.caller().has(Scope.ADMIN))
                .limit(2)
                .toList();
        return admins.size() == 1 ? admins.get(0).id() : null;
    }

    private static String allows(Scope scope) {
        return switch (scope) {
            case READ -> "See everything but keys and webhooks";
            case WRITE -> "Post sales, settle and claw back";
            case IMPORT -> "Import files and match statements";
            case ADJUST -> "Adjustments, credits and rewards";
            case PAYOUT -> "Payouts and runs";
            case PAYEES -> "Edit and freeze payees";
            case PROPOSE -> "Propose rules";
            case APPROVE -> "Approve and reject rules";
            case WORK -> "A payout worker; opens no pages";
            case ADMIN -> "Everything, issuing keys included";
        };
    }
}
