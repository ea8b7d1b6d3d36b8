package prorata.ledger.transfer;

import java.math.BigDecimal;
import prorata.platform.value.Name;

public record Leg(Name from, Name to, BigDecimal amount) {}
