AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: idfcast, rainfall intensity-duration-frequency curves for Canada

Parameters:
  AlarmEmail:
    Description: Who hears of alarms, failed refreshes and the budget
    Type: String
    AllowedPattern: '[^@\s]+@[^@\s]+'
  MonthlyBudget:
    Description: USD a month, for the whole account, above which an email is sent. 0 for a region that has no budgets
    Type: Number
    Default: 10
    MinValue: 0
  RequestsPerSecond:
    Description: The gateway's limit, for all callers together
    Type: Number
    Default: 20
    MinValue: 1
  Concurrency:
    Description: Reserved caps each function. Shared is for an account whose Lambda quota is too small to reserve any
    Type: String
    Default: shared
    AllowedValues: [reserved, shared]
  ApiConcurrency:
    Description: The most requests that the api function answers at once, when concurrency is reserved
    Type: Number
    Default: 20
    MinValue: 1
  DailyGigabytes:
    Description: GB sent out in 24 hours, above which the gateway refuses every request until it falls back. 0 for no cap
    Type: Number
    Default: 10
    MinValue: 0
  ImageArchitecture:
    Description: The refresh function's. `make deploy` takes that of the machine that builds its image
    Type: String
    Default: arm64
    AllowedValues: [arm64, x86_64]
  KeyRequestsPerMinute:
    Description: The most that a new API key may be given
    Type: Number
    Default: 600
    MinValue: 1
  SignUp:
    Description: Whether anyone may create an account, or only those whom you add to the user pool
    Type: String
    Default: invited
    AllowedValues: [invited, anyone]
  CorsOrigins:
    Description: The origins whose pages may call the API, with commas between. * for any, or empty for none
    Type: String
    Default: "*"
    AllowedPattern: '|\*|https?://[a-z0-9.:-]+(,https?://[a-z0-9.:-]+)*'
  ClimatePreset:
    Description: The ensemble to keep loaded for all of Canada
    Type: String
    Default: candcs-u6
    AllowedValues: [candcs-u6, candcs-m6, candcs-m6-30y, cmip6, none]
  StationSources:
    Description: The sources of stations, with commas between. Each is eccc, a URL, or a file under sources/ in the data bucket
    Type: String
    Default: eccc
    AllowedPattern: '[^\s",\\]+(,[^\s",\\]+)*'
  EcccAddress:
    Description: Where ECCC's listing of releases is, if it has moved
    Type: String
    Default: ""
  CandcsU6Address:
    Description: Where CanDCS-U6 is, if it has moved
    Type: String
    Default: ""
  CandcsM6Address:
    Description: Where CanDCS-M6 is, if it has moved
    Type: String
    Default: ""
  CandcsMeansAddress:
    Description: Where the 30-year means of CanDCS-M6 are, if they have moved
    Type: String
    Default: ""
  Cmip6Address:
    Description: Where Pangeo's catalogue of CMIP6 is, if it has moved
    Type: String
    Default: ""
  StreetTiles:
    Description: The address of the map's street tiles, with {z}, {x} and {y}. Empty for Natural Resources Canada's
    Type: String
    Default: ""
    AllowedPattern: '|https://(\{s\}\.)?[\w.-]+(:\d+)?/(?=.*\{z\})(?=.*\{x\})(?=.*\{y\})([^\s{}]|\{[xyzsr]\})+'
  StreetCredit:
    Description: The credit that the provider of those tiles asks for
    Type: String
    Default: ""
  SatelliteTiles:
    Description: The address of the map's satellite tiles, with {z}, {x} and {y}. Empty for none
    Type: String
    Default: ""
    AllowedPattern: '|https://(\{s\}\.)?[\w.-]+(:\d+)?/(?=.*\{z\})(?=.*\{x\})(?=.*\{y\})([^\s{}]|\{[xyzsr]\})+'
  SatelliteCredit:
    Description: The credit that the provider of those tiles asks for
    Type: String
    Default: ""
  Cdn:
    Description: Whether CloudFront stands in front of the gateway
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
  DomainName:
    Description: The site's own name, such as idf.example.org. Empty for none
    Type: String
    Default: ""
    AllowedPattern: '|([a-z0-9-]+\.)+[a-z0-9-]+'
  CertificateArn:
    Description: That name's certificate in ACM. It is in us-east-1 with the CDN, and otherwise in the stack's region
    Type: String
    Default: ""
    AllowedPattern: '|arn:[a-z-]+:acm:[a-z0-9-]+:\d{12}:certificate/.+'
  HostedZoneId:
    Description: The Route 53 zone to add that name to. Empty if you keep its DNS record yourself
    Type: String
    Default: ""
  CustomMetrics:
    Description: Whether the api function publishes metrics of its own. They are charged for, and the gateway's are not
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
  LogDays:
    Description: How long logs are kept
    Type: Number
    Default: 30
    AllowedValues: [7, 14, 30, 90, 180, 365]
  Release:
    Description: The commit that was deployed, which `make deploy` fills in
    Type: String
    Default: unknown

Rules:
  StreetTilesHaveCredit:
    RuleCondition: !Not [!Equals [!Ref StreetTiles, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref StreetCredit, ""]]
        AssertDescription: StreetTiles needs StreetCredit
  SatelliteTilesHaveCredit:
    RuleCondition: !Not [!Equals [!Ref SatelliteTiles, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref SatelliteCredit, ""]]
        AssertDescription: SatelliteTiles needs SatelliteCredit
  DomainHasCertificate:
    RuleCondition: !Not [!Equals [!Ref DomainName, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref CertificateArn, ""]]
        AssertDescription: DomainName needs CertificateArn

Conditions:
  AnyoneMaySignUp: !Equals [!Ref SignUp, anyone]
  LoadsClimate: !Not [!Equals [!Ref ClimatePreset, none]]
  Reserves: !Equals [!Ref Concurrency, reserved]
  HasCustomMetrics: !Equals [!Ref CustomMetrics, "true"]
  HasBudget: !Not [!Equals [!Ref MonthlyBudget, "0"]]
  CapsDataOut: !Not [!Equals [!Ref DailyGigabytes, "0"]]
  HasCdn: !Equals [!Ref Cdn, "true"]
  HasDomain: !Not [!Equals [!Ref DomainName, ""]]
  HasGatewayDomain: !And [!Condition HasDomain, !Not [!Condition HasCdn]]
  HasRecord: !And [!Condition HasDomain, !Not [!Equals [!Ref HostedZoneId, ""]]]

Resources:
  # The way in

  Gateway:
    Type: AWS::Serverless::Api
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_73, comment: "The api function logs each request's time, and traces are charged for" }
          - { id: CKV_AWS_76, comment: "Access logs need a role that is set for the whole region, and would replace another stack's" }
          - { id: CKV_AWS_120, comment: "The gateway's cache costs over 14 USD a month. The CDN caches instead" }
    Properties:
      Name: !Ref AWS::StackName
      StageName: live
      OpenApiVersion: 3.0.1 # Without this, SAM adds a second stage.
      EndpointConfiguration:
        Type: REGIONAL
      # Uploads keep their encoding, and the site's files can be compressed.
      # This breaks the gateway's own preflights, so the api function answers OPTIONS.
      BinaryMediaTypes: ["*~1*"]
      MethodSettings:
        - ResourcePath: /*
          HttpMethod: "*"
          ThrottlingRateLimit: !Ref RequestsPerSecond
          ThrottlingBurstLimit: 100
      # These hold nothing private, so any origin may read them. A body cannot look up its status, so each fixes one.
      GatewayResponses:
        MISSING_AUTHENTICATION_TOKEN:
          StatusCode: 404
          ResponseParameters:
            Headers:
              Content-Type: "'application/problem+json'"
              Access-Control-Allow-Origin: "'*'"
          ResponseTemplates:
            application/json: >-
              {"type": "about:blank", "title": "Not Found", "status": 404, "code": "no-such-route",
              "detail": "There is nothing at this address. See /v1/openapi.json.", "row": null, "column": null, "entries": [], "parts": []}
        REQUEST_TOO_LARGE:
          StatusCode: 413
          ResponseParameters:
            Headers:
              Content-Type: "'application/problem+json'"
              Access-Control-Allow-Origin: "'*'"
          ResponseTemplates:
            application/json: >-
              {"type": "about:blank", "title": "Content Too Large", "status": 413, "code": "too-large",
              "detail": "The request is too large. Send the file as a job.", "row": null, "column": null, "entries": [], "parts": []}
        THROTTLED:
          StatusCode: 429
          ResponseParameters:
            Headers:
              Content-Type: "'application/problem+json'"
              Access-Control-Allow-Origin: "'*'"
              Access-Control-Expose-Headers: "'Retry-After'"
              Retry-After: "'5'"
          ResponseTemplates:
            application/json: >-
              {"type": "about:blank", "title": "Too Many Requests", "status": 429, "code": "throttled",
              "detail": "The service is taking all the requests that it may. Try again.", "row": null, "column": null, "entries": [], "parts": []}
        DEFAULT_4XX:
          StatusCode: 400
          ResponseParameters:
            Headers:
              Content-Type: "'application/problem+json'"
              Access-Control-Allow-Origin: "'*'"
          ResponseTemplates:
            application/json: >-
              {"type": "about:blank", "title": "Bad Request", "status": 400, "code": "bad-request",
              "detail": "The gateway could not take this request. See /v1/openapi.json.", "row": null, "column": null, "entries": [], "parts": []}
        INTEGRATION_TIMEOUT:
          StatusCode: 504
          ResponseParameters:
            Headers:
              Content-Type: "'application/problem+json'"
              Access-Control-Allow-Origin: "'*'"
          ResponseTemplates:
            application/json: >-
              {"type": "about:blank", "title": "Gateway Timeout", "status": 504, "code": "timed-out",
              "detail": "The answer took too long. Ask for less, or send a job.", "row": null, "column": null, "entries": [], "parts": []}
        DEFAULT_5XX:
          StatusCode: 503
          ResponseParameters:
            Headers:
              Content-Type: "'application/problem+json'"
              Access-Control-Allow-Origin: "'*'"
              Access-Control-Expose-Headers: "'Retry-After'"
              Retry-After: "'5'"
          ResponseTemplates:
            application/json: >-
              {"type": "about:blank", "title": "Service Unavailable", "status": 503, "code": "unavailable",
              "detail": "The service is busy, or failed on this request. Try again.", "row": null, "column": null, "entries": [], "parts": []}

  # SAM's own Domain property cannot be made optional.
  GatewayDomain:
    Type: AWS::ApiGateway::DomainName
    Condition: HasGatewayDomain
    Properties:
      DomainName: !Ref DomainName
      RegionalCertificateArn: !Ref CertificateArn
      EndpointConfiguration: { Types: [REGIONAL] }
      SecurityPolicy: TLS_1_2

  GatewayMapping:
    Type: AWS::ApiGateway::BasePathMapping
    Condition: HasGatewayDomain
    Properties:
      DomainName: !Ref GatewayDomain
      RestApiId: !Ref Gateway
      Stage: !Ref Gateway.Stage

  Distribution:
    Type: AWS::CloudFront::Distribution
    Condition: HasCdn
    Metadata:
      cfn-lint: { config: { ignore_checks: [W1030] } } # It tries the empty certificate, which the rules forbid.
      checkov:
        skip:
          - { id: CKV_AWS_68, comment: "A web ACL costs over 5 USD a month. The gateway's limit bounds what gets through" }
          - { id: CKV_AWS_86, comment: "Its logs would keep visitors' addresses and the places that they look up" }
          - { id: CKV_AWS_174, comment: "TLS 1.2 is required with a domain. CloudFront's own certificate allows no choice" }
    Properties:
      DistributionConfig:
        Enabled: true
        HttpVersion: http2and3
        PriceClass: PriceClass_100
        Aliases: !If [HasDomain, [!Ref DomainName], !Ref AWS::NoValue]
        ViewerCertificate: !If
          - HasDomain
          - { AcmCertificateArn: !Ref CertificateArn, SslSupportMethod: sni-only, MinimumProtocolVersion: TLSv1.2_2021 }
          - { CloudFrontDefaultCertificate: true }
        Origins:
          - Id: gateway
            DomainName: !Sub ${Gateway}.execute-api.${AWS::Region}.${AWS::URLSuffix}
            OriginPath: /live
            CustomOriginConfig: { OriginProtocolPolicy: https-only, OriginSSLProtocols: [TLSv1.2] }
        DefaultCacheBehavior:
          TargetOriginId: gateway
          ViewerProtocolPolicy: redirect-to-https
          AllowedMethods: [GET, HEAD, OPTIONS, PUT, PATCH, POST, DELETE]
          CachePolicyId: !Ref CachePolicy
          OriginRequestPolicyId: b689b0a8-53d0-40ab-baf2-68738e2966ac # AWS's AllViewerExceptHostHeader.
          Compress: true
        # Otherwise these errors are kept for 10 seconds.
        CustomErrorResponses:
          - { ErrorCode: 404, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 500, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 502, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 503, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 504, ErrorCachingMinTTL: 0 }

  # Only what the origin calls cacheable is kept, and a request with a credential never shares another's entry.
  CachePolicy:
    Type: AWS::CloudFront::CachePolicy
    Condition: HasCdn
    Properties:
      CachePolicyConfig:
        Name: !Sub ${AWS::StackName}-${AWS::Region}
        MinTTL: 0 # Any more would override "private, no-store".
        DefaultTTL: 0
        MaxTTL: 31536000
        ParametersInCacheKeyAndForwardedToOrigin:
          EnableAcceptEncodingGzip: true
          CookiesConfig: { CookieBehavior: none }
          QueryStringsConfig: { QueryStringBehavior: all }
          HeadersConfig: { HeaderBehavior: whitelist, Headers: [Authorization, X-Api-Key, Origin] }

  DomainRecord:
    Type: AWS::Route53::RecordSet
    Condition: HasRecord
    Properties:
      HostedZoneId: !Ref HostedZoneId
      Name: !Ref DomainName
      Type: A
      AliasTarget: !If
        - HasCdn
        - { DNSName: !GetAtt Distribution.DomainName, HostedZoneId: Z2FDTNDATAQYW2 } # CloudFront's zone, everywhere.
        - { DNSName: !GetAtt GatewayDomain.RegionalDomainName, HostedZoneId: !GetAtt GatewayDomain.RegionalHostedZoneId }

  # Functions. Each role is written out, as SAM's own would reach every log group and queue in the account.

  Site:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
      checkov:
        skip:
          - { id: CKV_AWS_116, comment: "Nothing invokes it asynchronously, so a dead-letter queue would stay empty" }
          - { id: CKV_AWS_117, comment: "It reaches only public endpoints, and a VPC's way out costs over 30 USD a month" }
          - { id: CKV_AWS_173, comment: "No setting is a secret" }
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 256
      Timeout: 10
      ReservedConcurrentExecutions: !If [Reserves, 10, !Ref AWS::NoValue]
      Role: !GetAtt SiteRole.Arn
      LoggingConfig: { LogGroup: !Ref Logs }
      Environment:
        Variables:
          IDFCAST_SIGN_IN_URL: !Sub https://cognito-idp.${AWS::Region}.${AWS::URLSuffix}/
          IDFCAST_TOKEN_AUDIENCE: !Ref UsersClient
          IDFCAST_SIGN_UP: !Ref SignUp
          IDFCAST_FILES_URL: !Sub https://s3.${AWS::Region}.${AWS::URLSuffix}/${UserFiles}/
          IDFCAST_STREET_TILES: !Ref StreetTiles
          IDFCAST_STREET_CREDIT: !Ref StreetCredit
          IDFCAST_SATELLITE_TILES: !Ref SatelliteTiles
          IDFCAST_SATELLITE_CREDIT: !Ref SatelliteCredit
      Events:
        Page:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: /, Method: ANY }
        Files:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: "/{proxy+}", Method: ANY }

  SiteRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: "sts:AssumeRole" }]
      ManagedPolicyArns: [!Ref LogPolicy]

  Api:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
      checkov:
        skip:
          - { id: CKV_AWS_116, comment: "Nothing invokes it asynchronously, so a dead-letter queue would stay empty" }
          - { id: CKV_AWS_117, comment: "It reaches only public endpoints, and a VPC's way out costs over 30 USD a month" }
          - { id: CKV_AWS_173, comment: "No setting is a secret" }
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 1024
      Timeout: 28
      ReservedConcurrentExecutions: !If [Reserves, !Ref ApiConcurrency, !Ref AWS::NoValue]
      Role: !GetAtt ApiRole.Arn
      # Lambda's own lines on a request that went well are twice the size of the function's, and say little more.
      LoggingConfig: { LogGroup: !Ref Logs, LogFormat: JSON, SystemLogLevel: WARN }
      Environment:
        Variables:
          # It has less than one core, and numpy's idle second thread would spin on that.
          OPENBLAS_NUM_THREADS: "1"
          IDFCAST_DATA: !Sub s3://${Data}/store
          IDFCAST_TABLE: !Ref Accounts
          IDFCAST_FILES: !Sub s3://${UserFiles}
          IDFCAST_QUEUE: !Ref JobQueue
          IDFCAST_TOKEN_ISSUER: !GetAtt Users.ProviderURL
          IDFCAST_TOKEN_KEYS: !Sub ${Users.ProviderURL}/.well-known/jwks.json
          IDFCAST_TOKEN_AUDIENCE: !Ref UsersClient
          IDFCAST_KEY_REQUESTS_PER_MINUTE: !Ref KeyRequestsPerMinute
          IDFCAST_CORS_ORIGINS: !Ref CorsOrigins
          POWERTOOLS_METRICS_DISABLED: !If [HasCustomMetrics, "false", "true"]
          # Otherwise addresses in us-east-1 are signed for s3.amazonaws.com, which is not IDFCAST_FILES_URL.
          AWS_S3_US_EAST_1_REGIONAL_ENDPOINT: regional
      Events:
        Routes:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: "/v1/{proxy+}", Method: ANY }

  # A presigned address acts with this role too.
  ApiRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: "sts:AssumeRole" }]
      ManagedPolicyArns: [!Ref LogPolicy]
      Policies:
        - PolicyName: api
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: s3:GetObject
                Resource: !Sub ${Data.Arn}/store/*
              # Without this, S3 reports a missing key as forbidden, and an empty store looks broken.
              - Effect: Allow
                Action: s3:ListBucket
                Resource: [!GetAtt Data.Arn, !GetAtt UserFiles.Arn]
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject]
                Resource: [!Sub "${UserFiles.Arn}/attachments/*", !Sub "${UserFiles.Arn}/jobs/*"]
              - Effect: Allow
                Action:
                  - dynamodb:GetItem
                  - dynamodb:Query
                  - dynamodb:PutItem
                  - dynamodb:UpdateItem
                  - dynamodb:DeleteItem
                  - dynamodb:ConditionCheckItem
                Resource: !GetAtt Accounts.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt JobQueue.Arn

  Jobs:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
      checkov:
        skip:
          - { id: CKV_AWS_116, comment: "Nothing invokes it asynchronously, so a dead-letter queue would stay empty" }
          - { id: CKV_AWS_117, comment: "It reaches only public endpoints, and a VPC's way out costs over 30 USD a month" }
          - { id: CKV_AWS_173, comment: "No setting is a secret" }
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 3008
      Timeout: 600
      ReservedConcurrentExecutions: !If [Reserves, 8, !Ref AWS::NoValue]
      Role: !GetAtt JobsRole.Arn
      LoggingConfig: { LogGroup: !Ref Logs }
      Environment:
        Variables:
          IDFCAST_DATA: !Sub s3://${Data}/store
          IDFCAST_TABLE: !Ref Accounts
          IDFCAST_FILES: !Sub s3://${UserFiles}
          IDFCAST_QUEUE: !Ref JobQueue
      Events:
        Parts:
          Type: SQS
          Properties:
            Queue: !GetAtt JobQueue.Arn
            BatchSize: 1
            FunctionResponseTypes: [ReportBatchItemFailures]
            # A new account has 10 in all, and jobs and a refresh must leave some for the API.
            ScalingConfig: { MaximumConcurrency: !If [Reserves, 8, 2] }

  JobsRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: "sts:AssumeRole" }]
      ManagedPolicyArns: [!Ref LogPolicy]
      Policies:
        - PolicyName: jobs
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: s3:GetObject
                Resource: [!Sub "${Data.Arn}/store/*", !Sub "${UserFiles.Arn}/attachments/*"]
              - Effect: Allow
                Action: s3:ListBucket
                Resource: [!GetAtt Data.Arn, !GetAtt UserFiles.Arn]
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject]
                Resource: !Sub ${UserFiles.Arn}/jobs/*
              - Effect: Allow
                Action: s3:DeleteObject
                Resource: !Sub ${UserFiles.Arn}/attachments/*
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem]
                Resource: !GetAtt Accounts.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
                Resource: !GetAtt JobQueue.Arn

  JobQueue:
    Type: AWS::SQS::Queue
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_27, comment: "SQS encrypts it with its own key, which is free" }
    Properties:
      SqsManagedSseEnabled: true
      VisibilityTimeout: 720
      RedrivePolicy: { deadLetterTargetArn: !GetAtt DeadJobs.Arn, maxReceiveCount: 3 }

  # It cannot name the bucket, which is not made until S3 may write here.
  JobQueuePolicy:
    Type: AWS::SQS::QueuePolicy
    Properties:
      Queues: [!Ref JobQueue]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal: { Service: s3.amazonaws.com }
            Action: sqs:SendMessage
            Resource: !GetAtt JobQueue.Arn
            Condition: { StringEquals: { "aws:SourceAccount": !Ref AWS::AccountId } }

  DeadJobs:
    Type: AWS::SQS::Queue
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_27, comment: "SQS encrypts it with its own key, which is free" }
    Properties:
      SqsManagedSseEnabled: true
      MessageRetentionPeriod: 1209600

  Refresh:
    Type: AWS::Serverless::Function
    Metadata:
      DockerContext: .
      Dockerfile: functions/refresh/Dockerfile
      checkov:
        skip:
          - { id: CKV_AWS_116, comment: "Nothing invokes it asynchronously, so a dead-letter queue would stay empty" }
          - { id: CKV_AWS_117, comment: "It reaches only public endpoints, and a VPC's way out costs over 30 USD a month" }
          - { id: CKV_AWS_173, comment: "No setting is a secret" }
    Properties:
      PackageType: Image
      Architectures: [!Ref ImageArchitecture]
      MemorySize: 2048
      EphemeralStorage:
        Size: 4096 # ECCC's release, and one province's zip from inside it.
      Timeout: 900
      ReservedConcurrentExecutions: !If [Reserves, 32, !Ref AWS::NoValue] # The tiles of both schedules at once.
      Role: !GetAtt RefreshRole.Arn
      LoggingConfig: { LogGroup: !Ref Logs }
      Environment:
        Variables:
          IDFCAST_DATA: !Sub s3://${Data}/store
          # A first deployment runs three refreshes. With two jobs, they must leave half of a new account's 10.
          IDFCAST_READS_AT_ONCE: !If [Reserves, "4", "1"]
          IDFCAST_TILES_AT_ONCE: !If [Reserves, "16", "1"]
          IDFCAST_SOURCE_ECCC: !Ref EcccAddress
          IDFCAST_SOURCE_CANDCS_U6: !Ref CandcsU6Address
          IDFCAST_SOURCE_CANDCS_M6: !Ref CandcsM6Address
          IDFCAST_SOURCE_CANDCS_M6_30Y: !Ref CandcsMeansAddress
          IDFCAST_SOURCE_CMIP6: !Ref Cmip6Address
          # These are loaded only by hand, where the request can name its sources.
          IDFCAST_SOURCE_BCCAQV2: ""
          IDFCAST_SOURCE_CMIP5: ""
          IDFCAST_SOURCE_NEX_GDDP_CMIP6: ""

  RefreshRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: "sts:AssumeRole" }]
      ManagedPolicyArns: [!Ref LogPolicy]
      Policies:
        - PolicyName: refresh
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject, s3:DeleteObject]
                Resource: !Sub ${Data.Arn}/store/*
              - Effect: Allow
                Action: s3:GetObject
                Resource: !Sub ${Data.Arn}/sources/*
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt Data.Arn

  RefreshSteps:
    Type: AWS::Serverless::StateMachine
    Properties:
      Name: !Sub ${AWS::StackName}-refresh # Named, so that its own policy can refer to it.
      DefinitionUri: infra/refresh.asl.json
      DefinitionSubstitutions:
        Function: !GetAtt Refresh.Arn
        Partition: !Ref AWS::Partition
      Policies:
        - Statement:
            - Effect: Allow
              Action: lambda:InvokeFunction
              Resource: !GetAtt Refresh.Arn
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub ${Data.Arn}/store/work/*
            # A Distributed Map runs each task as an execution of this same machine, and a long load carries on in one.
            - Effect: Allow
              Action: states:StartExecution
              Resource: !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:stateMachine:${AWS::StackName}-refresh
            - Effect: Allow
              Action: [states:DescribeExecution, states:StopExecution]
              Resource:
                - !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution:${AWS::StackName}-refresh:*
                - !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution:${AWS::StackName}-refresh/*
      Events:
        Stations:
          Type: ScheduleV2
          Properties:
            Name: !Sub ${AWS::StackName}-stations # SAM's own name would be the same in every stack.
            ScheduleExpression: cron(17 7 * * ? *)
            Input: !Sub
              - '{"kind": "stations", "sources": ["${Sources}"]}'
              - Sources: !Join ['", "', !Split [",", !Ref StationSources]]
        Climate:
          Type: ScheduleV2
          Properties:
            Name: !Sub ${AWS::StackName}-climate
            ScheduleExpression: cron(47 7 ? * SUN *)
            State: !If [LoadsClimate, ENABLED, DISABLED]
            Input: !Sub '{"kind": "climate", "preset": "${ClimatePreset}"}'

  # What outlives the stack

  Data:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_18, comment: "It holds public data, and a log of each chunk read would outgrow them" }
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: AES256 } }]
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      OwnershipControls: { Rules: [{ ObjectOwnership: BucketOwnerEnforced }] }
      VersioningConfiguration: { Status: Enabled }
      LifecycleConfiguration:
        Rules:
          - Status: Enabled
            NoncurrentVersionExpiration: { NoncurrentDays: 7 }
            ExpiredObjectDeleteMarker: true
            AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 }

  DataPolicy:
    Type: AWS::S3::BucketPolicy
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Bucket: !Ref Data
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt Data.Arn, !Sub "${Data.Arn}/*"]
            Condition: { Bool: { "aws:SecureTransport": "false" } }

  UserFiles:
    Type: AWS::S3::Bucket
    DependsOn: JobQueuePolicy
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_18, comment: "The api function logs each request for an address, and S3's logs would outlast a deleted account" }
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: AES256 } }]
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      OwnershipControls: { Rules: [{ ObjectOwnership: BucketOwnerEnforced }] }
      VersioningConfiguration: { Status: Enabled }
      # The jobs function removes an upload whose owner has gone. A restore copies a file before its row, so copies are left out.
      NotificationConfiguration:
        QueueConfigurations:
          - Event: s3:ObjectCreated:Put
            Queue: !GetAtt JobQueue.Arn
            Filter: { S3Key: { Rules: [{ Name: prefix, Value: attachments/ }] } }
          - Event: s3:ObjectCreated:Put
            Queue: !GetAtt JobQueue.Arn
            Filter: { S3Key: { Rules: [{ Name: prefix, Value: jobs/ }, { Name: suffix, Value: /input }] } }
      MetricsConfigurations: !If [CapsDataOut, [{ Id: all }], !Ref AWS::NoValue]
      # The signature in an address is the credential, so any page that holds one may use it.
      CorsConfiguration:
        CorsRules: [{ AllowedMethods: [GET, PUT], AllowedOrigins: ["*"], AllowedHeaders: ["*"] }]
      LifecycleConfiguration:
        Rules:
          # As long as the table's backups, so that a restored row finds its file and a deletion ends both.
          - Prefix: attachments/
            Status: Enabled
            NoncurrentVersionExpiration: { NoncurrentDays: 35 }
            ExpiredObjectDeleteMarker: true
          - Prefix: jobs/
            Status: Enabled
            ExpirationInDays: 8
            NoncurrentVersionExpiration: { NoncurrentDays: 1 }
            AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 }

  UserFilesPolicy:
    Type: AWS::S3::BucketPolicy
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Bucket: !Ref UserFiles
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt UserFiles.Arn, !Sub "${UserFiles.Arn}/*"]
            Condition: { Bool: { "aws:SecureTransport": "false" } }

  Accounts:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_119, comment: "DynamoDB encrypts it with its own key. One of ours costs 1 USD a month" }
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{ AttributeName: pk, AttributeType: S }, { AttributeName: sk, AttributeType: S }]
      KeySchema: [{ AttributeName: pk, KeyType: HASH }, { AttributeName: sk, KeyType: RANGE }]
      TimeToLiveSpecification: { AttributeName: expires, Enabled: true }
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true, RecoveryPeriodInDays: 35 }
      DeletionProtectionEnabled: true

  Users:
    Type: AWS::Cognito::UserPool
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      DeletionProtection: ACTIVE
      UsernameAttributes: [email]
      UsernameConfiguration: { CaseSensitive: false }
      AutoVerifiedAttributes: [email]
      UserAttributeUpdateSettings: { AttributesRequireVerificationBeforeUpdate: [email] }
      AccountRecoverySetting: { RecoveryMechanisms: [{ Name: verified_email, Priority: 1 }] }
      AdminCreateUserConfig: { AllowAdminCreateUserOnly: !If [AnyoneMaySignUp, false, true] }
      Policies:
        PasswordPolicy: { MinimumLength: 12, TemporaryPasswordValidityDays: 7 }

  # The page calls Cognito itself, so the client has no secret.
  UsersClient:
    Type: AWS::Cognito::UserPoolClient
    Properties:
      UserPoolId: !Ref Users
      ExplicitAuthFlows: [ALLOW_USER_PASSWORD_AUTH, ALLOW_USER_SRP_AUTH, ALLOW_REFRESH_TOKEN_AUTH]
      ReadAttributes: [email, email_verified]
      WriteAttributes: [email]
      PreventUserExistenceErrors: ENABLED
      EnableTokenRevocation: true
      RefreshTokenValidity: 30

  # Logs, alarms and the budget. An alarm costs 0.10 USD a month for each metric that it reads.

  Logs:
    Type: AWS::Logs::LogGroup
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_158, comment: "CloudWatch encrypts it with its own key. One of ours costs 1 USD a month" }
    Properties:
      RetentionInDays: !Ref LogDays

  LogPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: [logs:CreateLogStream, logs:PutLogEvents]
            Resource: !GetAtt Logs.Arn

  Alarms:
    Type: AWS::SNS::Topic
    Metadata:
      checkov:
        skip:
          - { id: CKV_AWS_26, comment: "Alarms cannot publish under AWS's key for SNS, and one of ours costs 1 USD a month" }
    Properties:
      DisplayName: idfcast

  AlarmsEmail:
    Type: AWS::SNS::Subscription
    Properties: { TopicArn: !Ref Alarms, Protocol: email, Endpoint: !Ref AlarmEmail }

  AlarmsPolicy:
    Type: AWS::SNS::TopicPolicy
    Properties:
      Topics: [!Ref Alarms]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Sid: Alarms
            Effect: Allow
            Principal: { Service: cloudwatch.amazonaws.com }
            Action: sns:Publish
            Resource: !Ref Alarms
            Condition: { StringEquals: { "aws:SourceAccount": !Ref AWS::AccountId } }
          # EventBridge does not support conditions in a topic's policy.
          - Sid: Events
            Effect: Allow
            Principal: { Service: events.amazonaws.com }
            Action: sns:Publish
            Resource: !Ref Alarms

  ServerErrors:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Five or more answers in 15 minutes were server errors. See the log.
      Namespace: AWS/ApiGateway
      MetricName: 5XXError
      Dimensions: [{ Name: ApiName, Value: !Ref AWS::StackName }]
      Statistic: Sum
      Period: 900
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  ApiThrottled:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Requests were refused, as the api function was answering all that it may at once.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{ Name: FunctionName, Value: !Ref Api }]
      Statistic: Sum
      Period: 900
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  # The gateway has no metric of the requests that it throttles, and the budget hears of heavy use hours late.
  GatewayBusy:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: For 15 minutes, requests have come at over half the gateway's limit.
      Metrics:
        - Id: share
          Expression: !Sub requests / 300 / ${RequestsPerSecond}
        - Id: requests
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/ApiGateway
              MetricName: Count
              Dimensions: [{ Name: ApiName, Value: !Ref AWS::StackName }]
            Period: 300
            Stat: SampleCount
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0.5
      EvaluationPeriods: 3
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  JobFailed:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A part of a job failed three times, and is in the dead-letter queue. See the jobs function's log.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt DeadJobs.QueueName }]
      Statistic: Maximum
      Period: 300
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  RefreshStale:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: No refresh has succeeded for three days, or none yet. The live data may be out of date.
      Namespace: AWS/States
      MetricName: ExecutionsSucceeded
      Dimensions: [{ Name: StateMachineArn, Value: !Ref RefreshSteps }]
      Statistic: Sum
      Period: 86400
      ComparisonOperator: LessThanThreshold
      Threshold: 1
      EvaluationPeriods: 3
      TreatMissingData: breaching
      AlarmActions: [!Ref Alarms]

  # A rule, not an alarm: it is free, and its message holds the request and the error.
  RefreshFailed:
    Type: AWS::Events::Rule
    Properties:
      Description: A refresh failed or timed out. The live data are unchanged.
      EventPattern:
        source: [aws.states]
        detail-type: [Step Functions Execution Status Change]
        detail:
          stateMachineArn: [!Ref RefreshSteps]
          status: [FAILED, TIMED_OUT]
      Targets: [{ Id: email, Arn: !Ref Alarms }]

  # The cap on data sent out. A REST API has no metric of bytes, so the functions log theirs.

  BytesSent:
    Type: AWS::Logs::MetricFilter
    Condition: CapsDataOut
    Properties:
      LogGroupName: !Ref Logs
      FilterPattern: "{ $.bytes > 0 }"
      MetricTransformations:
        - { MetricNamespace: !Sub "idfcast/${AWS::StackName}", MetricName: BytesSent, MetricValue: $.bytes }

  DataOut:
    Type: AWS::CloudWatch::Alarm
    Condition: CapsDataOut
    Properties:
      AlarmDescription: More than DailyGigabytes went out in 24 hours. The gateway is paused until that falls back.
      Metrics:
        - Id: gigabytes
          Expression: (FILL(responses, 0) + FILL(files, 0)) / 1000000000
        - Id: responses
          ReturnData: false
          MetricStat:
            Metric: { Namespace: !Sub "idfcast/${AWS::StackName}", MetricName: BytesSent }
            Period: 86400
            Stat: Sum
        - Id: files
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/S3
              MetricName: BytesDownloaded
              Dimensions: [{ Name: BucketName, Value: !Ref UserFiles }, { Name: FilterId, Value: all }]
            Period: 86400
            Stat: Sum
      ComparisonOperator: GreaterThanThreshold
      Threshold: !Ref DailyGigabytes
      EvaluationPeriods: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  # Not a function, since heavy use may have taken all that the account can run at once.
  Brake:
    Type: AWS::Serverless::StateMachine
    Condition: CapsDataOut
    Properties:
      DefinitionUri: infra/brake.asl.json
      DefinitionSubstitutions:
        Gateway: !Ref Gateway
        Partition: !Ref AWS::Partition
        Rate: !Ref RequestsPerSecond
      Policies:
        - Statement:
            - Effect: Allow
              Action: apigateway:PATCH
              Resource: !Sub arn:${AWS::Partition}:apigateway:${AWS::Region}::/restapis/${Gateway}/stages/live
      Events:
        Changed:
          Type: EventBridgeRule
          Properties:
            Pattern:
              source: [aws.cloudwatch]
              detail-type: [CloudWatch Alarm State Change]
              resources: [!GetAtt DataOut.Arn]

  # For the whole account, since a budget cannot follow a stack's tag until someone activates it in Billing.
  Budget:
    Type: AWS::Budgets::Budget
    Condition: HasBudget
    Properties:
      Budget:
        BudgetType: COST
        TimeUnit: MONTHLY
        BudgetLimit: { Amount: !Ref MonthlyBudget, Unit: USD }
      NotificationsWithSubscribers:
        - Notification: { NotificationType: ACTUAL, ComparisonOperator: GREATER_THAN, Threshold: 100 }
          Subscribers: [{ SubscriptionType: EMAIL, Address: !Ref AlarmEmail }]
        - Notification: { NotificationType: FORECASTED, ComparisonOperator: GREATER_THAN, Threshold: 100 }
          Subscribers: [{ SubscriptionType: EMAIL, Address: !Ref AlarmEmail }]

Outputs:
  SiteUrl:
    Value: !If
      - HasDomain
      - !Sub https://${DomainName}/
      - !If
        - HasCdn
        - !Sub https://${Distribution.DomainName}/
        - !Sub https://${Gateway}.execute-api.${AWS::Region}.${AWS::URLSuffix}/live/
  DomainTarget:
    Condition: HasDomain
    Description: What the domain's DNS record points at
    Value: !If [HasCdn, !GetAtt Distribution.DomainName, !GetAtt GatewayDomain.RegionalDomainName]
  DataAddress:
    Description: The value of IDFCAST_DATA for this stack
    Value: !Sub s3://${Data}/store
  FilesAddress:
    Value: !Sub s3://${UserFiles}
  AccountsTable:
    Value: !Ref Accounts
  JobQueue:
    Value: !Ref JobQueue
  DeadJobs:
    Value: !Ref DeadJobs
  Gateway:
    Value: !Ref Gateway
  LogGroup:
    Value: !Ref Logs
  RefreshFunction:
    Value: !Ref Refresh
  RefreshStateMachine:
    Value: !Ref RefreshSteps
  UserPool:
    Value: !Ref Users
  UserPoolClient:
    Value: !Ref UsersClient
  Release:
    Value: !Ref Release
