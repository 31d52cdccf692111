// Patterns for the ways in which a level is marked inside a message, where a format's header has none.

const re = String.raw;

/** GitHub Actions, Azure Pipelines and TeamCity: `##[error]`, `::warning file=a.js::`, `##vso[task.logissue type=error]`. */
export const CI_ANNOTATION = re`##(?:\[(?<level>)\]|vso\[task\.logissue [^\]]*?type=(?<level>)|teamcity\[message .*?status='(?<level>)')|::(?<level>)(?:::| .*?::)`;

/** Cisco's `%LINK-3-UPDOWN`, which Arista, Dell and others follow, Junos' `%KERN-3:`, and Huawei's and H3C's `%%01IFNET/4/LINK_STATE`. */
export const VENDOR_TAG = re`%(?:[A-Z][\w-]*?-(?<level>[0-7])-|%\d*[A-Z]\w*/(?<level>[0-7])/|[A-Z]+-(?<level>[0-7]): )\w`;

/** A compiler's or linter's `main.c:12:3: error:`, or `Main.cs(12,3): warning CS0168:`. */
export const DIAGNOSTIC = re`(?:[A-Za-z]:)?[^\s:(]+(?::\d+(?::\d+)?|\(\d+(?:,\d+)?\))(?:: | - )(?<level>)(?: error| [A-Z]+\d+)?:`;
