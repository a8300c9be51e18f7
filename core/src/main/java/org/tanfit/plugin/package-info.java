/** What solvers and backends have in common as plug-ins: an id, and typed, documented settings. */
package org.tanfit.plugin;
