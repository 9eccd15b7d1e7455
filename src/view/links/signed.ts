/** Those of S3, Google Cloud, Azure and CloudFront, and what other services call their tokens. */
const SIGNATURE = /[?&]([\w-]*(signature|token|credential|secret)|sig|(api[_-]?)?key|auth\w*|jwt|bsession)=/i;

export function isSigned(address: string): boolean {
  return SIGNATURE.test(address);
}
