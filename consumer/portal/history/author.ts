import { userInfo } from "node:os";

export interface Author {
  /** The name of an account, or for a command of the system's user. */
  name: string;
  /** A `program` posted a form that named no revision. The `provider` is OpenID's, at a sign-in. */
  via: "browser" | "program" | "command" | "upload" | "import" | "provider";
}

/** Whoever runs this process. */
export function commandAuthor(via: "command" | "import" = "command"): Author {
  try {
    return { name: userInfo().username, via };
  } catch {
    // A container often runs under a number that has no name.
    return { name: `uid ${process.getuid?.()}`, via };
  }
}
