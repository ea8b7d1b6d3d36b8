package prorata.ledger.catalogue;

import prorata.platform.value.Name;
import prorata.refusal.Code;

/** @param index the item's place in the request, from 0 */
public record ItemFault(int index, Name item, Code code, String cause) {}
