package prorata.console.rule;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.RuleRequest;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.money.Fraction;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The proposal form's fields as text, so that it can come back with another row or a refusal and lose nothing. */
record RuleDraft(
        String name, List<ShareRow> shares, List<FeeRow> fees, String holdHours, String rounding, String effectiveOn) {
    private static final int MAX_SHARES = 100;
    private static final ShareRow NO_SHARE = new ShareRow("payee", "", "", "");
    private static final FeeRow NO_FEE = new FeeRow("", "", "");
    private static final BigDecimal SECONDS_PER_HOUR = BigDecimal.valueOf(3600);

    static final RuleDraft BLANK =
            new RuleDraft("", List.of(NO_SHARE, NO_SHARE, NO_SHARE), List.of(), hours(Terms.DEFAULT_HOLD), "carry", "");

    /** @param kind whether {@code recipient} is a {@code payee} or a {@code role} */
    record ShareRow(String kind, String recipient, String share, String fallback) {
        boolean isBlank() {
            return (recipient + share + fallback).isEmpty();
        }

        Share toShare() {
            Name name = new Name(recipient);
            boolean role = kind.equals("role");
            return new Share(
                    role ? null : name,
                    role ? name : null,
                    fallback.isEmpty() ? null : new Name(fallback),
                    Fraction.parse(share.matches("[0-9.]+") ? share + "%" : share));
        }
    }

    record FeeRow(String payee, String amount, String asset) {
        Fee toFee() {
            return new Fee(new Name(payee), asset.toUpperCase(Locale.ROOT), Form.parseAmount(amount));
        }
    }

    RuleDraft {
        if (shares.size() > MAX_SHARES || fees.size() > Terms.MAX_FEES) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "The form takes " + MAX_SHARES + " shares and " + Terms.MAX_FEES
                            + " fees. Propose a larger rule through the API.");
        }
    }

    static RuleDraft of(Rule rule) {
        Terms terms = rule.terms();
        return new RuleDraft(
                rule.name().value(),
                terms.shares().stream()
                        .map(share -> new ShareRow(
                                share.role() == null ? "payee" : "role",
                                Objects.toString(share.role() == null ? share.payee() : share.role()),
                                share.share().toString(),
                                Objects.toString(share.fallback(), "")))
                        .toList(),
                terms.fees().stream()
                        .map(fee -> new FeeRow(fee.payee().value(), fee.amount().toPlainString(), fee.asset()))
                        .toList(),
                hours(terms.hold()),
                Words.of(terms.rounding()),
                "");
    }

    static RuleDraft of(Form form) {
        return new RuleDraft(
                cell(form, "name", 0),
                IntStream.range(0, form.all("recipient").size())
                        .mapToObj(i -> new ShareRow(
                                cell(form, "kind", i),
                                cell(form, "recipient", i),
                                cell(form, "share", i),
                                cell(form, "fallback", i)))
                        .toList(),
                IntStream.range(0, form.all("fee_payee").size())
                        .mapToObj(i -> new FeeRow(
                                cell(form, "fee_payee", i), cell(form, "fee_amount", i), cell(form, "fee_asset", i)))
                        .toList(),
                cell(form, "hold", 0),
                cell(form, "rounding", 0),
                cell(form, "effective_on", 0));
    }

    RuleDraft withAnotherShare() {
        return new RuleDraft(
                name,
                Stream.concat(shares.stream(), Stream.of(NO_SHARE)).toList(),
                fees,
                holdHours,
                rounding,
                effectiveOn);
    }

    RuleDraft withAnotherFee() {
        return new RuleDraft(
                name,
                shares,
                Stream.concat(fees.stream(), Stream.of(NO_FEE)).toList(),
                holdHours,
                rounding,
                effectiveOn);
    }

    /** Blank rows are left out. */
    RuleRequest toRequest() {
        return new RuleRequest(
                at("Name", () -> new Name(name)),
                IntStream.range(0, shares.size())
                        .filter(i -> !shares.get(i).isBlank())
                        .mapToObj(i -> at("Share " + (i + 1), shares.get(i)::toShare))
                        .toList(),
                IntStream.range(0, fees.size())
                        .filter(i -> !fees.get(i).equals(NO_FEE))
                        .mapToObj(i -> at("Fee " + (i + 1), fees.get(i)::toFee))
                        .toList(),
                holdHours.isEmpty() ? null : at("Hold", this::hold),
                at("Rounding", () -> Words.parse(Terms.Rounding.class, rounding)),
                effectiveOn.isEmpty() ? null : at("Start", () -> Days.startOf(Days.parse(effectiveOn))));
    }

    private Duration hold() {
        if (!holdHours.matches("[0-9]{1,5}(\\.[0-9]{1,6})?")) {
            throw Refusal.malformed(Refusal.quote(holdHours) + " is not a number of hours, such as 48 or 0.");
        }
        return Times.parseDuration(
                "PT" + new BigDecimal(holdHours).multiply(SECONDS_PER_HOUR).setScale(0, RoundingMode.HALF_UP) + "S");
    }

    /** Six decimals bring any whole number of seconds back unchanged. */
    private static String hours(Duration hold) {
        return BigDecimal.valueOf(hold.toSeconds())
                .divide(SECONDS_PER_HOUR, 6, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String cell(Form form, String field, int row) {
        List<String> column = form.all(field);
        return row < column.size() ? column.get(row) : "";
    }

    private static <T> T at(String field, Supplier<T> parse) {
        try {
            return parse.get();
        } catch (Refusal refusal) {
            throw refusal.at(field);
        }
    }
}
