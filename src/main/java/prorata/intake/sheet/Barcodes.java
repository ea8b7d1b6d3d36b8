package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * Decides what each barcode beside an item's own identifier names. One item's alone is its alias. One that several share
 * is their album's, which contains them.
 */
final class Barcodes {
    private record Release(Name barcode, @Nullable String title, Set<ItemRows> tracks) {}

    private final Map<ItemKey, Release> releases = new LinkedHashMap<>();
    private final Store store;
    private final Catalogue catalogue;
    private final OpenSheet sheet;
    private final SheetWarnings warnings;

    Barcodes(Store store, Catalogue catalogue, OpenSheet sheet, SheetWarnings warnings) {
        this.store = store;
        this.catalogue = catalogue;
        this.sheet = sheet;
        this.warnings = warnings;
    }

    /** Says whether that is news. */
    boolean add(Name barcode, @Nullable String release, ItemRows track) {
        return releases.computeIfAbsent(
                        ItemKey.of(barcode), key -> new Release(barcode, release, new LinkedHashSet<>(2)))
                .tracks()
                .add(track);
    }

    /** Gives the sheet's items their aliases, and adds the albums to them. */
    void settle(List<ItemRows> items) {
        Map<ItemKey, ItemRows> listed = new HashMap<>();
        items.forEach(item -> Stream.concat(Stream.of(item.id), item.aliases.stream())
                .map(ItemKey::of)
                .filter(releases::containsKey)
                .filter(key -> !requireNonNull(releases.get(key)).tracks().contains(item))
                .forEach(key -> listed.putIfAbsent(key, item)));
        releases.forEach((key, release) -> listed.computeIfAbsent(key, unused -> takeOutAlbum(release)));
        for (List<Release> some : OperationClass.inBatches(List.copyOf(releases.values()))) {
            items.addAll(store.read(view -> some.stream()
                    .flatMap(release -> settle(view, release, listed.get(ItemKey.of(release.barcode()))).stream())
                    .toList()));
        }
        releases.clear();
    }

    /** Among tracks, the one item without an ISRC is the album itself, under a catalogue number or SKU. */
    private static @Nullable ItemRows takeOutAlbum(Release release) {
        List<ItemRows> others =
                release.tracks().stream().filter(item -> !item.hasIsrc).toList();
        if (others.size() != 1 || release.tracks().size() == 1) {
            return null;
        }
        release.tracks().remove(others.get(0));
        others.get(0).aliases.add(release.barcode());
        return others.get(0);
    }

    /** @param listed the item that the sheet itself gives this identifier. The result is an album that it does not list */
    private Optional<ItemRows> settle(View view, Release release, @Nullable ItemRows listed) {
        if (listed != null && listed.hasSplits()) {
            return Optional.empty();
        }
        ItemKey key = ItemKey.of(release.barcode());
        ItemRows first = release.tracks().iterator().next();
        List<Name> tracks = release.tracks().stream()
                .map(track -> catalogue.find(view, ItemKey.of(track.id)).orElse(track.id))
                .toList();
        Item present = catalogue
                .find(view, key)
                .filter(owner -> !tracks.contains(owner))
                .map(owner -> catalogue.get(view, owner))
                .orElse(null);
        if (present != null && present.contains() == null) {
            // An album that has splits of its own keeps them.
            if (listed == null && !ItemKey.of(present.id()).equals(key)) {
                sheet.fault(
                        first.row,
                        "The barcode " + Refusal.quote(release.barcode()) + " is an alias of "
                                + Refusal.quote(present.id())
                                + ". List that item under it too, to make an album of them, or leave the barcode out.");
            }
            return Optional.empty();
        }
        if (present == null && listed == null && tracks.size() == 1) {
            first.aliases.add(release.barcode());
            return Optional.empty();
        }
        ItemRows album = listed == null ? new ItemRows(first.row, release.barcode()) : listed;
        // A sheet may hold just some of an album's tracks, so it only adds to them.
        Stream.concat(
                        present == null ? Stream.empty() : requireNonNull(present.contains()).stream(),
                        tracks.stream()
                                .filter(track -> present == null
                                        || !requireNonNull(present.contains()).contains(track)))
                .forEach(album.contains::add);
        release.tracks().forEach(track -> track.givenUp.add(key));
        album.faulty |= release.tracks().stream().anyMatch(track -> track.faulty);
        if (present == null) {
            album.title = album.title == null ? release.title() : album.title;
            album.release = album.release == null ? release.title() : album.release;
            album.isNewAlbum = ItemKey.of(album.id).equals(key);
            warnings.add(SheetWarningCode.ALBUMS, Refusal.quote(release.barcode()) + " of " + tracks.size());
        }
        return listed == null ? Optional.of(album) : Optional.empty();
    }
}
