package io.intarsia.federation.layout;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The names by which the records know the sites. A site's label is the name that it had when the first record was written,
 * and is kept in the site itself. So it stays when the file renames the site or its URL changes, and shows when two URLs
 * are swapped.
 */
final class SiteLabels {
    private final Map<String, String> bySite = new HashMap<>();
    private final Map<String, String> byLabel = new HashMap<>();

    /**
     * Gives every site of the file a label.
     *
     * @param stored the labels that sites hold, by the file's names; a database that was cloned holds another's
     * @param recorded the labels that occur in records
     */
    SiteLabels(Collection<String> sites, Map<String, String> stored, Set<String> recorded) {
        sites.stream().filter(site -> site.equals(stored.get(site))).forEach(site -> claim(site, site));
        sites.forEach(site -> Optional.ofNullable(stored.get(site)).ifPresent(label -> claim(site, label)));
        sites.stream().filter(recorded::contains).forEach(site -> claim(site, site));
        // A site that is down, or could not be labelled, may have been renamed too.
        List<String> unknown =
                sites.stream().filter(site -> !bySite.containsKey(site)).toList();
        List<String> unclaimed =
                recorded.stream().filter(label -> !byLabel.containsKey(label)).toList();
        if (unknown.size() == 1 && unclaimed.size() == 1) {
            claim(unknown.get(0), unclaimed.get(0));
        }
        for (String site : unknown) {
            for (String label = site; !bySite.containsKey(site); label += "'") {
                claim(site, label);
            }
        }
    }

    private void claim(String site, String label) {
        if (!bySite.containsKey(site) && byLabel.putIfAbsent(label, site) == null) {
            bySite.put(site, label);
        }
    }

    String labelOf(String site) {
        return bySite.getOrDefault(site, site);
    }

    /** Empty if the file has no such site. */
    Optional<String> siteOf(String label) {
        return Optional.ofNullable(byLabel.get(label));
    }
}
