/**
 * What is sold, and who is paid for it. Owns items, item_keys, item_versions and the catalogue_* tables. An identifier
 * names one item at most, an item has exactly one version of its splits at every instant, and nothing changes but by an
 * approved change, whose new splits all start at the same moment.
 */
@NullMarked
package prorata.ledger.catalogue;

import org.jspecify.annotations.NullMarked;
