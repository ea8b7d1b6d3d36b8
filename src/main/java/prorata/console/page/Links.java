package prorata.console.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;
import prorata.ledger.earning.Earning;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** The addresses that hold a name, or that depend on what a thing is. */
public final class Links {
    public static final Links TO = new Links();

    private Links() {}

    /** Any text as one path segment or query value. */
    public String part(Object text) {
        return UriUtils.encode(text.toString(), UTF_8);
    }

    public String payee(Name payee) {
        return "/payees/" + part(payee);
    }

    public String statement(String period, Name payee) {
        return "/periods/" + part(period) + "/statements/" + part(payee);
    }

    public String item(Name item) {
        return "/catalogue/items/" + part(item);
    }

    public String account(String account) {
        return "/accounts/" + part(account);
    }

    /** The page of what an entry belongs to, or else the entry's own. */
    public String cause(EntryKind kind, Id entry, @Nullable Id subject) {
        return switch (kind) {
            case DISTRIBUTION -> "/sales/" + entry;
            case CLAWBACK -> subject == null ? "/clawbacks/" + entry : "/sales/" + subject;
            case CLAWBACK_REVERSAL -> "/clawbacks/" + subject;
            case UNDO -> "/undone/" + subject;
            case CORRECTION -> "/corrections/" + entry;
            case PAYOUT_HOLD, PAYOUT_COMPLETION, PAYOUT_RELEASE, PAYOUT_RETURN, ADVANCE -> "/payouts/" + subject;
            case RECOUPMENT -> "/recoupments/" + entry;
            case CREDIT_MINT -> "/credits/" + entry;
            case CREDIT_EXPIRY, CREDIT_VOID -> "/credits/" + subject;
            case MERGE -> subject == null ? "/journal/" + entry : "/merges/" + subject;
            default -> "/journal/" + entry;
        };
    }

    /** What to call an address that {@link #cause} gave. */
    public String nameOf(String cause) {
        int slash = cause.lastIndexOf('/');
        String thing = switch (cause.substring(1, slash)) {
            case "sales" -> "Sale";
            case "clawbacks" -> "Refund";
            case "undone" -> "Undone sale or refund";
            case "corrections" -> "Correction";
            case "payouts" -> "Payout";
            case "credits" -> "Credit lot";
            case "recoupments" -> "Recoupment";
            case "merges" -> "Merge";
            default -> "Entry";
        };
        return thing + " #" + cause.substring(slash + 1);
    }

    public String earning(Earning earning) {
        return switch (earning.kind()) {
            case SHARE, FEE -> "/sales/" + earning.entry();
            case CLAWBACK -> "/clawbacks/" + earning.entry();
            case CORRECTION -> "/corrections/" + earning.entry();
            case REWARD -> "/journal/" + earning.entry();
            case RESERVE, REVERSAL, UNDO -> "/journal/" + earning.entry() + "/cause";
        };
    }

    /** The page of an audit record's or workflow's subject, such as {@code rule:7}, if it has one. */
    public @Nullable String subject(String subject) {
        String id = part(subject.substring(subject.indexOf(':') + 1));
        return switch (subject.substring(0, Math.max(0, subject.indexOf(':')))) {
            case "rule" -> "/rules/" + id;
            case "catalogue_change", "catalogue_cooldown" -> "/catalogue/changes/" + id;
            case "payee" -> "/payees/" + id;
            case "payout" -> "/payouts/" + id;
            case "payout_run" -> "/payout-runs/" + id;
            case "clawback" -> "/clawbacks/" + id;
            case "credit" -> "/credits/" + id;
            case "stripe_event" -> "/stripe/events/" + id;
            case "unmatched" -> "/unmatched/" + id;
            case "deal" -> "/deals/" + id;
            case "cost" -> "/costs/" + id;
            case "restatement" -> "/restatements/" + id;
            case "period" -> "/periods/" + id;
            case "import" -> "/imports/" + id;
            default -> null;
        };
    }
}
