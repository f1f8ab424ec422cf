export interface ProbeOptions {
  /** Whether origins other than the WSDL's, and those under `endpoints`, may be contacted. */
  follow?: boolean;
  /** Further origins from which resources may be fetched. */
  resourceOrigins?: string[];
  /** The handles of the portlets to render. By default, all. */
  portlets?: string[];
  /** Where the paths of certificates and keys start from. */
  baseFolder?: string;
  /** Told of each step as it begins. */
  progress?: (step: string) => void;
  /** Ends the probe early, once it has removed its registration. */
  signal?: AbortSignal;
}
