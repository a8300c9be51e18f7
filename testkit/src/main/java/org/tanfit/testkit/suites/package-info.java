/** The tests of core's mathematics, which need a backend and so are inherited by each backend's tests. */
package org.tanfit.testkit.suites;
