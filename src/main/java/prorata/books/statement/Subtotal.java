package prorata.books.statement;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Some of a statement's sales, refunds and corrections: {@code earned - refunded + corrected = net}.
 *
 * @param quantity sold less returned, of the lines that give one
 */
public record Subtotal(
        String asset,
        @Nullable BigDecimal quantity,
        BigDecimal earned,
        BigDecimal refunded,
        BigDecimal corrected,
        BigDecimal net) {}
