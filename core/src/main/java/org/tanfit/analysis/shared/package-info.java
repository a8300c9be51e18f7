/** What designs and studies have in common. */
package org.tanfit.analysis.shared;
