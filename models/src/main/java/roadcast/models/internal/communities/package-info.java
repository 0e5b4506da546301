/**
 * Link communities, after Kouhi Esfahani and Gayah, "Identification of spatiotemporal relationships
 * in travel speeds along individual roadways using probe vehicle data" (TRB Annual Meeting, 2019),
 * whose equations the classes cite. Start at {@link CorrelationAnalysis}. It calls {@code infomap},
 * {@code correlation} and {@code linalg}.
 */
@NullMarked
package roadcast.models.internal.communities;

import org.jspecify.annotations.NullMarked;
