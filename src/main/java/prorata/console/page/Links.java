package prorata.console.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;
import prorata.ledger.earning.Earning;
import prorata.ledger.earning.Part;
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

    public String account(String account) {
        return "/accounts/" + part(account);
    }

    /** The sale or payout that an entry belongs to, or else the entry itself. */
    public String cause(EntryKind kind, Id entry, @Nullable Id subject) {
        return switch (kind) {
            case DISTRIBUTION -> "/sales/" + entry;
            case CLAWBACK -> subject == null ? "/journal/" + entry : "/sales/" + subject;
            case PAYOUT_HOLD, PAYOUT_COMPLETION, PAYOUT_RELEASE, PAYOUT_RETURN, ADVANCE -> "/payouts/" + subject;
            default -> "/journal/" + entry;
        };
    }

    public String earning(Earning earning) {
        return (earning.kind() == Part.Kind.SHARE || earning.kind() == Part.Kind.FEE ? "/sales/" : "/journal/")
                + earning.entry();
    }

    /** The page of an audit record's or workflow's subject, such as {@code rule:7}, if it has one. */
    public @Nullable String subject(String subject) {
        String id = part(subject.substring(subject.indexOf(':') + 1));
        return switch (subject.substring(0, Math.max(0, subject.indexOf(':')))) {
            case "rule" -> "/rules/" + id;
            case "payee" -> "/payees/" + id;
            case "payout" -> "/payouts/" + id;
            case "payout_run" -> "/payout-runs/" + id;
            case "import" -> "/imports/" + id;
            default -> null;
        };
    }
}
