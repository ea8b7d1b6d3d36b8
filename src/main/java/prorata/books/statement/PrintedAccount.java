package prorata.books.statement;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import prorata.books.statement.PrintedTable.Row;
import prorata.books.statement.PrintedTable.Style;

/**
 * What a payee is owed in one asset and why, in words.
 *
 * @param headline says what {@code amount} is
 * @param movements from the opening balance to the closing one
 * @param standing what the closing balance is made of
 */
public record PrintedAccount(
        String headline,
        String amount,
        List<String> sentences,
        boolean debt,
        PrintedTable movements,
        PrintedTable standing) {
    public String explanation() {
        return String.join(" ", sentences);
    }

    static PrintedAccount of(PeriodStatement statement, String asset, StatedBalance balance) {
        Figures figures = Figures.fitting(List.of(
                balance.opening(),
                balance.earned(),
                balance.refunded(),
                balance.corrected(),
                balance.recouped(),
                balance.adjusted(),
                balance.paid(),
                balance.closing(),
                balance.pending()));
        String unit = statement.unit(asset);
        PrintedTable movements = new PrintedTable(
                "How your balance moved", null, "Movement", List.of(unit), movements(balance, figures));
        PrintedTable standing =
                new PrintedTable("Where it stands", null, "Part", List.of(unit), standing(statement, balance, figures));
        if (balance.closing().signum() < 0) {
            return new PrintedAccount(
                    "You owe",
                    Figures.brief(balance.closing().negate()) + " " + unit,
                    List.of("Your balance is below zero.", "Later earnings go towards it before you are paid."),
                    true,
                    movements,
                    standing);
        }
        if (statement.house()) {
            return new PrintedAccount(
                    "Kept by the business",
                    Figures.brief(balance.closing()) + " " + unit,
                    List.of("This is the business’s own share, which payout runs leave out."),
                    false,
                    movements,
                    standing);
        }
        return new PrintedAccount(
                "Payable to you now",
                Figures.brief(balance.payable()) + " " + unit,
                explain(balance, unit),
                false,
                movements,
                standing);
    }

    private static List<String> explain(StatedBalance balance, String unit) {
        List<String> sentences = new ArrayList<>();
        if (balance.inTransit().signum() > 0) {
            sentences.add(Figures.brief(balance.inTransit()) + " " + unit + " is already on its way to you.");
        }
        if (balance.pending().signum() > 0) {
            sentences.add(Figures.brief(balance.pending()) + " " + unit + " is on hold, and becomes payable later.");
        }
        if (rest(balance).signum() < 0) {
            sentences.add("You owe " + Figures.brief(rest(balance).negate()) + " " + unit
                    + ", which later earnings go towards.");
        }
        if (balance.recouped().signum() > 0) {
            sentences.add(Figures.brief(balance.recouped()) + " " + unit + " went to repay advances and costs.");
        }
        if (sentences.isEmpty()) {
            sentences.add(
                    balance.closing().signum() == 0
                            ? "Nothing is owed either way."
                            : "None of your balance is on hold.");
        }
        return sentences;
    }

    /** A debt if below zero. Otherwise it is what cannot be paid yet, such as part of a cent. */
    private static BigDecimal rest(StatedBalance balance) {
        return balance.closing()
                .subtract(balance.payable())
                .subtract(balance.pending())
                .subtract(balance.inTransit());
    }

    private static List<Row> movements(StatedBalance balance, Figures figures) {
        List<Row> rows = new ArrayList<>();
        rows.add(line("Opening balance", balance.opening(), figures));
        rows.add(line("Earnings", balance.earned(), figures));
        rows.add(line("Refunds", balance.refunded().negate(), figures));
        if (balance.corrected().signum() != 0) {
            rows.add(line("Corrections", balance.corrected(), figures));
        }
        if (balance.recouped().signum() != 0) {
            String label = balance.recouped().signum() > 0 ? "Recoupment" : "Recoupment paid to you";
            rows.add(line(label, balance.recouped().negate(), figures));
        }
        if (balance.adjusted().signum() != 0) {
            rows.add(line("Adjustments", balance.adjusted(), figures));
        }
        String payments = balance.paid().signum() < 0 ? "Payments that came back" : "Payments to you";
        rows.add(line(payments, balance.paid().negate(), figures));
        rows.add(closing(balance, figures));
        return rows;
    }

    private static List<Row> standing(PeriodStatement statement, StatedBalance balance, Figures figures) {
        List<Row> rows = new ArrayList<>();
        rows.add(line(statement.house() ? "Available" : "Payable now", balance.payable(), figures));
        rows.add(line("On hold", balance.pending(), figures));
        rows.add(line("On its way to you", balance.inTransit(), figures));
        BigDecimal rest = rest(balance);
        if (rest.signum() != 0) {
            rows.add(line(rest.signum() < 0 ? "Owed by you" : "Carried forward", rest, figures));
        }
        rows.add(closing(balance, figures));
        return rows;
    }

    private static Row line(String label, BigDecimal amount, Figures figures) {
        return new Row(Style.LINE, label, null, List.of(figures.show(amount)));
    }

    private static Row closing(StatedBalance balance, Figures figures) {
        return new Row(Style.TOTAL, "Closing balance", null, List.of(figures.show(balance.closing())));
    }
}
