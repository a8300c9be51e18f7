/** What can be concluded from a fit or an experiment: verdicts, uncertainty, recoverability and design. */
package org.tanfit.analysis;
