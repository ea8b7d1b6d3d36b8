package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.refusal.Refusal;

/** Reads the option amount against a header: columns and numbers, joined by + - * and grouped by parentheses. */
final class FormulaParser {
    private static final int MAX_OPERANDS = 32;
    private static final int MAX_DEPTH = 8;
    private static final String SIGNS = "+-*()[]";
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}(?:\\.[0-9]{1,18})?|\\.[0-9]{1,18}");

    private final String text;
    private final Header header;
    private int at;
    private int operands;

    private FormulaParser(String text, Header header) {
        this.text = text;
        this.header = header;
    }

    /** A header may itself hold any sign, so one column and then a product of two are tried first. */
    static Formula parse(String text, Header header) {
        if (header.has(text) || text.chars().noneMatch(c -> SIGNS.indexOf(c) >= 0)) {
            return cell(text, header);
        }
        List<String> factors =
                Stream.of(text.split("\\*", 2)).map(String::strip).toList();
        if (factors.stream().allMatch(header::has)) {
            return new Formula.Product(
                    factors.stream().map(name -> cell(name, header)).toList());
        }
        return new FormulaParser(text, header).whole();
    }

    /** Whether the header has every column that the text names, if only ambiguously. */
    static boolean fits(String text, Header header) {
        try {
            if (!header.has(text) && !Stream.of(text.split("\\*", 2)).allMatch(name -> header.has(name.strip()))) {
                new FormulaParser(text, header).whole();
            }
            return true;
        } catch (Refusal unfit) {
            return false;
        }
    }

    private static Formula cell(String name, Header header) {
        return new Formula.Cell(header.require("amount", name));
    }

    private Formula whole() {
        Formula formula = sum(0);
        if (at < text.length()) {
            throw refusal("it cannot go on with " + Refusal.quote(text.substring(at)));
        }
        if (formula.isConstant()) {
            throw refusal("it names no column");
        }
        return formula;
    }

    private Formula sum(int depth) {
        List<Formula> terms = new ArrayList<>(List.of(product(depth)));
        for (boolean minus = take('-'); minus || take('+'); minus = take('-')) {
            terms.add(minus ? Formula.Product.negating(product(depth)) : product(depth));
        }
        return terms.size() == 1 ? terms.get(0) : new Formula.Sum(terms);
    }

    private Formula product(int depth) {
        List<Formula> factors = new ArrayList<>();
        do {
            if (take('-')) {
                factors.add(new Formula.Constant(BigDecimal.ONE.negate()));
            }
            factors.add(take('(') ? group(depth + 1) : operand());
        } while (take('*'));
        return factors.size() == 1 ? factors.get(0) : new Formula.Product(factors);
    }

    private Formula group(int depth) {
        if (depth > MAX_DEPTH) {
            throw refusal("its parentheses are more than " + MAX_DEPTH + " deep");
        }
        Formula inner = sum(depth);
        if (!take(')')) {
            throw refusal("a parenthesis is not closed");
        }
        return inner;
    }

    private Formula operand() {
        if (++operands > MAX_OPERANDS) {
            throw refusal("it has more than " + MAX_OPERANDS + " columns and numbers");
        }
        boolean quoted = take('[');
        String name = (quoted ? toClosingBracket() : toNextSign()).strip();
        if (header.has(name)) {
            return cell(name, header);
        }
        if (!quoted && NUMBER.matcher(name).matches()) {
            return new Formula.Constant(new BigDecimal(name));
        }
        throw refusal(name.isEmpty() ? "a column or number is missing" : "there is no column " + Refusal.quote(name));
    }

    /** Brackets may nest, as in Stripe's payment_metadata[tip]. */
    private String toClosingBracket() {
        int start = at;
        for (int open = 1; at < text.length(); at++) {
            open += text.charAt(at) == '[' ? 1 : text.charAt(at) == ']' ? -1 : 0;
            if (open == 0) {
                return text.substring(start, at++);
            }
        }
        throw refusal("a bracket is not closed");
    }

    private String toNextSign() {
        int start = at;
        while (at < text.length() && SIGNS.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return text.substring(start, at);
    }

    private boolean take(char sign) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        boolean found = at < text.length() && text.charAt(at) == sign;
        at += found ? 1 : 0;
        return found;
    }

    private Refusal refusal(String cause) {
        return Table.invalid("amount is " + Refusal.quote(text) + ", which is no column of the file. As a formula, "
                + cause + ". Join columns and numbers with +, - and *, and put a header that has such signs or"
                + " parentheses in square brackets: [Net (USD)]-Fee. " + header.describe());
    }
}
