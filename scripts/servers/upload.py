"""Usage: upload.py ENDPOINT FOLDER CORS_JSON

Copies a folder into the buckets "images", which gets the CORS rule, and "no-cors".
Everything but private.zip is public. Prints a presigned URL of that one.
"""

import json
import sys
from pathlib import Path

import boto3
from botocore.config import Config

PRIVATE = "private.zip"

endpoint, folder, cors = sys.argv[1:]
# moto takes any key. Giving one keeps boto3 from looking for real ones.
s3 = boto3.client(
    "s3",
    endpoint_url=endpoint,
    region_name="us-east-1",
    aws_access_key_id="test",
    aws_secret_access_key="test",
    config=Config(signature_version="s3v4", proxies={}),
)

for bucket in ("images", "no-cors"):
    s3.create_bucket(Bucket=bucket)
    for file in filter(Path.is_file, Path(folder).rglob("*")):
        key = file.relative_to(folder).as_posix()
        s3.put_object(Bucket=bucket, Key=key, Body=file.read_bytes(), ACL="private" if key == PRIVATE else "public-read")

s3.put_bucket_cors(Bucket="images", CORSConfiguration=json.loads(cors))
print(s3.generate_presigned_url("get_object", Params={"Bucket": "images", "Key": PRIVATE}))
