/**
 * Inputs beside the readings: holidays, what is known ahead, and what is known only afterwards.
 * Models see {@code Covariates}. Files become those from {@code CovariateGrid.load} on: {@code
 * CovariateReader} reads the rows, {@code CovariateSchema} settles the inputs, and {@code
 * CovariateTable} lays them on the readings' steps.
 */
@NullMarked
package roadcast.datasets.internal.covariates;

import org.jspecify.annotations.NullMarked;
