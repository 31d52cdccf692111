/** Whether a source is named by an address such as `ssh://host/path`, and not by a local path. A drive has one letter. */
export const isAddress = (text: string): boolean => /^(?!file:)[a-z][a-z\d+]+:\/\//.test(text);
